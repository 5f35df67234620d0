/** These libraries are large, so they are bundled separately, and loaded only for text that needs them. */
export { analyse } from 'chardet';
export { default as iconv } from 'iconv-lite';
export { oddityInAlphabet, oddityInDoubleByte } from './oddity.js';
export { countWords } from './words.js';
