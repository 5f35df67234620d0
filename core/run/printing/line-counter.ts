import type { Text } from '../../pcre/binding.js';

const [CR, LF] = [13, 10];

/** Returns a function that gives the line number of an offset in the text, from 1. Offsets must come in rising order. */
export function lineCounter(text: Text): (offset: number) => number {
  const codeAt = typeof text === 'string' ? (at: number) => text.charCodeAt(at) : (at: number) => text[at];
  let [line, counted] = [1, 0];
  return (offset) => {
    for (; counted < offset; counted++) {
      const code = codeAt(counted);
      if (code === LF || (code === CR && codeAt(counted + 1) !== LF)) line++;
    }
    return line;
  };
}
