/** These are large, so they are a bundle of their own, which is loaded only for text that needs them. */
export { analyse } from 'chardet';
export { default as iconv } from 'iconv-lite';
export { oddityInAlphabet, oddityInDoubleByte } from './oddity.js';
export { countWords } from './words.js';
