import fc from 'fast-check';

export const textOf = (units: string[], maxLength = 12) =>
  fc.string({ unit: fc.constantFrom(...units), maxLength });

export const AWKWARD = [
  'a',
  'b',
  'A',
  '1',
  ' ',
  '\r',
  '\n',
  '\r\n',
  '\0',
  'é',
  '€',
  '😀',
  '\ud83d',
  '\ude00',
  '\ufffd',
];

export const anyText = textOf([...AWKWARD, '|', '+', '[', ']', '<', '>', '"', '\\', '2']);
