/**
 * Tells the words of a European language from Chinese, Japanese or Korean that is read a byte at a time, and then
 * looks like `œyÔ‡`. There a byte beyond ASCII and the letter after it are one character, which must stay whole.
 */

/** The letters beyond ASCII that one language has, in its own words and its common loans. */
const WESTERN = [
  ...['àâæçéèêëîïôœùûüÿ', 'äöüßé', 'áéíóúüñ', 'áàâãçéêíóôõúü', 'àèéìíòóùúïüç', 'áéíóúèëïöü'],
  ...['åäöéü', 'æøåéèòóô', 'äöõüšž', 'áðéíóúýþæöø'],
];
const OTHER_LATIN = [
  ...['ąćęłńóśźż', 'áäčďéěíĺľňóôŕřšťúůýž', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž', 'âçğıîöşûüi̇'],
  ...['ąčęėįšųūž', 'āčēģīķļņšūž'],
];

/** ASCII letters and what is beyond ASCII, side by side, with at least one of the latter. */
const RUN = /[A-Za-z]*[^\0-\x7f][^\0-@[-`{-\x7f]*/g;
/** The signs that may stand before a word, between two, and after one. */
const OPENING = /^[\xa0«»„‚“”‘’‹¿¡–—…•©§£€¥°µ±]{0,2}/;
const JOINING = /(?<=\p{L})(?:[”’»]?[–—…][“‘«]?|[\xa0’‘´·\xad])(?=\p{L})/u;
const CLOSING = /[\xa0«»“”‘’‹›–—…®™©°ºª²³€]{0,4}$/;

/** A run that starts beyond ASCII may be pairs of bytes. These are the ones that count as words all the same. */
const WORDS_THAT_START_SO = [
  // über, église
  /^[«„“‘¿¡]?[^\0-\x7f\P{L}]+[a-z](?:[a-z]{2}|\p{L}{3})/iu,
  /^(?:[àá]s|ça|é[glnst]|ét[eé]|épée|één|ès|ú[rst]|ár|ís|île|å[lrst]|ä[nrt]|ö[lnr]|ø[ly]|[öø]en)$/i,
  // “a”, ¿qué, °C, µm
  /^[«»„“”‘¿¡]\xa0?(?:\p{L}*(?:[a-z]{3}|\xa0?[«»“”‘’]$)|[a-z]{2}|[a-z]\p{L}[a-z]{2})|^[°µ][a-z]$|^[–—…’][a-z]{3}/iu,
];

export interface WordCount {
  /** Runs, each counted once. */
  all: number;
  odd: number;
  /** Ordinary words that go on after an accent in their middle, as pairs of bytes seldom do. */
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

/** Each word keeps to one language's letters, and has no capital after a small letter beside an accent. */
function isSpelledLikeWords(run: string, alphabets: string[]): boolean {
  const words = run.replace(OPENING, '').replace(CLOSING, '').split(JOINING);
  return words.every((word) => {
    const letters = [...word.toLowerCase().replace(/[a-z]/g, '')];
    const changesCase = /(?![a-zß])\p{Ll}\p{Lu}|\p{Ll}(?![A-Z])\p{Lu}/u.test(word);
    return !changesCase && alphabets.some((own) => letters.every((letter) => own.includes(letter)));
  });
}
