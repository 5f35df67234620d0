import type { Reading } from './reading.js';

export interface Token {
  text: string;
  /** It stands in the first column. */
  isUnindented: boolean;
}

const MAX_NESTING = 100;
const TOKEN =
  /\s+|\/\/.*|\/\*[^]*?\*\/|('(?:[^']|'')*'|"(?:[^"]|"")*"|<[a-z_]+>|\*?\$[A-Za-z_]\w*|\w+(?:::\w+)?|[=!<>]=|&&|\|\||[-+.<>=(){},;])/y;

/** Includes are resolved before anything else is read. `files` are those in the scripts folder. */
export function withIncludes(
  source: string,
  files: Record<string, string>,
  reading: Reading,
  depth = 0,
): string {
  if (depth > MAX_NESTING) throw new Error('includes nest too deeply');
  const statement = reading === 'worst' ? /^([ \t]*)(?:\/\/\s*)?include (.*)/gim : /^([ \t]*)include (.*)/gim;
  const searched = reading === 'worst' ? source : source.replace(/^\/\*[^]*?\*\//gm, '');
  return searched.replace(statement, (line, indent: string, rest: string) => {
    const name = /^(['"]?)([^'";]+)\1;?\s*$/.exec(rest)?.[2];
    if (name === undefined) throw new Error(`an include needs a line of its own: ${line}`);
    const included = files[name.includes('.') ? name : `${name}.xys`];
    if (included === undefined) throw new Error(`${name} is not in the scripts folder`);
    return withIncludes(included, files, reading, depth + 1).replace(/^(?=.)/gm, indent);
  });
}

export function tokensOf(source: string, reading: Reading): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < source.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const [whole, text] = TOKEN.exec(source) ?? [];
    if (whole === undefined) throw new Error(`cannot read "${source.slice(at, at + 30)}"`);
    if (reading === 'worst' && whole.startsWith('/*') && /['"]/.test(whole))
      throw new Error('a block comment holds a quote');
    if (text?.includes('\n')) throw new Error('a quoted text runs over several lines');
    if (text) tokens.push({ text, isUnindented: at === 0 || source[at - 1] === '\n' });
  }
  return tokens;
}
