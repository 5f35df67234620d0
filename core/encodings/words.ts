/**
 * Tells European words from Chinese, Japanese or Korean that has been decoded a byte at a time, and so looks like
 * `œyÔ‡`. In such text a non-ASCII byte and the letter after it are one character, which a replacement must not split.
 */

/** One string for each language: the non-ASCII letters of its own words and of its common loanwords. */
const WESTERN = [
  ...['àâæçéèêëîïôœùûüÿ', 'äöüßé', 'áéíóúüñ', 'áàâãçéêíóôõúü', 'àèéìíòóùúïüç', 'áéíóúèëïöü'],
  ...['åäöéü', 'æøåéèòóô', 'äöõüšž', 'áðéíóúýþæöø'],
];
const OTHER_LATIN = [
  ...['ąćęłńóśźż', 'áäčďéěíĺľňóôŕřšťúůýž', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž', 'âçğıîöşûüi̇'],
  ...['ąčęėįšųūž', 'āčēģīķļņšūž'],
];

/** A run of ASCII letters and non-ASCII characters, with at least one of the latter. */
const RUN = /[A-Za-z]*[^\0-\x7f][^\0-@[-`{-\x7f]*/g;
/** The punctuation that may stand before a word, between two words, and after a word. */
const OPENING = /^[\xa0«»„‚“”‘’‹¿¡–—…•©§£€¥°µ±]{0,2}/;
const JOINING = /(?<=\p{L})(?:[”’»]?[–—…][“‘«]?|[\xa0’‘´·\xad])(?=\p{L})/u;
const CLOSING = /[\xa0«»“”‘’‹›–—…®™©°ºª²³€]{0,4}$/;

/** A run that starts with a non-ASCII character may be double-byte text. These runs count as words even so. */
const WORDS_THAT_START_SO = [
  // über, église
  /^[«„“‘¿¡]?[^\0-\x7f\P{L}]+[a-z](?:[a-z]{2}|\p{L}{3})/iu,
  /^(?:[àá]s|ça|é[glnst]|ét[eé]|épée|één|ès|ú[rst]|ár|ís|île|å[lrst]|ä[nrt]|ö[lnr]|ø[ly]|[öø]en)$/i,
  // “a”, ¿qué, °C, µm
  /^[«»„“”‘¿¡]\xa0?(?:\p{L}*(?:[a-z]{3}|\xa0?[«»“”‘’]$)|[a-z]{2}|[a-z]\p{L}[a-z]{2})|^[°µ][a-z]$|^[–—…’][a-z]{3}/iu,
];

export interface WordCount {
  /** The number of distinct runs. `odd` of them are not spelled like words. */
  all: number;
  odd: number;
  /** Words with an accent in the middle, such as "señor". Double-byte text seldom looks like that. */
  evident: number;
}

export function countWords(text: string, languages: 'western' | 'latin'): WordCount {
  const alphabets = languages === 'western' ? WESTERN : [...WESTERN, ...OTHER_LATIN];
  const runs = [...new Set(text.match(RUN))];
  const ordinary = runs.filter((run) => !mayBePairs(run) && isSpelledLikeWords(run, alphabets));
  const evident = ordinary.filter((run) => /^[a-z]+[^\0-\x7f]+[a-z]/i.test(run));
  return { all: runs.length, odd: runs.length - ordinary.length, evident: evident.length };
}

function mayBePairs(run: string): boolean {
  return /^[^\0-\x7f]+[a-z]/i.test(run) && !WORDS_THAT_START_SO.some((word) => word.test(run));
}

/**
 * Whether each word of a run uses the letters of one language, and has no change from lower to upper case at an accent.
 */
function isSpelledLikeWords(run: string, alphabets: string[]): boolean {
  const words = run.replace(OPENING, '').replace(CLOSING, '').split(JOINING);
  return words.every((word) => {
    const letters = [...word.toLowerCase().replace(/[a-z]/g, '')];
    const changesCase = /(?![a-zß])\p{Ll}\p{Lu}|\p{Ll}(?![A-Z])\p{Lu}/u.test(word);
    return !changesCase && alphabets.some((own) => letters.every((letter) => own.includes(letter)));
  });
}
