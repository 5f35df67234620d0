/**
 * Tells words of a European language from the look of Chinese, Japanese or Korean read a byte at a time, such as
 * `œyÔ‡`. There the second byte of a character may be an ASCII letter, which a replacement must not touch.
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

/** The common words that could be pairs of bytes all through. */
const SHORT_WORDS =
  /^(?:às|ça|é[glnst]|ès|ú[rst]|één|ár|ís|å[lrst]|ä[nrt]|ö[lnr]|ø[ly]|[a-z]\p{L}{2,}|épée|[a-z]’\p{L}+)$/iu;

const RUN = /[A-Za-z]*[^\0-\x7f][^\0-@[-`{-\x7f]*/g;
/** Signs that stand before a word, in it, and after it. */
const OPENING = /^[\xa0«»„‚“”‘’‹¿¡–—…•©§£€¥°µ±]{0,2}/;
const JOINING = /(?<=\p{L})(?:[”’»]?[–—…][“‘«]?|[\xa0’‘´·\xad])(?=\p{L})/u;
const CLOSING = /[\xa0«»“”‘’‹›–—…®™©°ºª²³€]{0,4}$/;

export interface WordCount {
  /** Runs of letters and signs that hold something beyond ASCII. */
  all: number;
  odd: number;
  /** Ordinary words with two ASCII letters side by side, as no two second bytes are. */
  evident: number;
}

export function countWords(text: string, languages: 'western' | 'latin'): WordCount {
  const alphabets = languages === 'western' ? WESTERN : [...WESTERN, ...OTHER_LATIN];
  const runs = text.match(RUN) ?? [];
  const ordinary = runs.filter((run) => isOrdinary(run, alphabets));
  const evident = ordinary.filter((run) => /[a-z]{2}/i.test(run));
  return { all: runs.length, odd: runs.length - ordinary.length, evident: evident.length };
}

function isOrdinary(run: string, alphabets: string[]): boolean {
  const bare = run.replace(OPENING, '').replace(CLOSING, '');
  const isShort = !/[a-z]{2}/i.test(run);
  // Such a run may be all pairs of bytes, so less will pass.
  const hasPair = /[^\0-\x7f][a-z]/i.test(run) && /[^\0-\x7f]/.test(bare);
  if (isShort && hasPair && !SHORT_WORDS.test(bare)) return false;
  return bare.split(JOINING).every((word) => {
    const letters = [...word.toLowerCase().replace(/[a-z]/g, '')];
    const changesCase = /(?![a-z])\p{Ll}(?<!ß)\p{Lu}|\p{Ll}(?![A-Z])\p{Lu}/u.test(word);
    const isMixed = isShort && !/^(?:\p{Lu}*|\p{L}\p{Ll}*)$/u.test(word);
    return (
      !changesCase && !isMixed && alphabets.some((own) => letters.every((letter) => own.includes(letter)))
    );
  });
}
