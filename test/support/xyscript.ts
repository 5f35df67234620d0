/**
 * A reader for the part of XYplorer's script language that the include uses, written from XYplorer's help. It
 * turns a script into JavaScript, so that tests run the include's own logic. It is a model, not XYplorer.
 */

const TOKEN =
  /\s+|\/\/.*|\/\*[^]*?\*\/|('(?:[^']|'')*'|"(?:[^"]|"")*"|\*?\$?\w+(?:::\w+)?|[=!<>]=|&&|\|\||[-+.<>=(){},;])/y;
const LEVELS = [['||'], ['&&'], ['==', '!=', '<', '>', '<=', '>='], ['.'], ['+', '-']];

const isNumeric = (text: string) => /^-?\d+$/.test(text);
const toNumber = (text: string) => Number.parseInt(text) || 0;
const isTrue = (text: string) => text !== '' && text !== '0';

function operate(operator: string, left: string, right: string) {
  if (operator === '.') return left + right;
  if (operator === '+' || operator === '-')
    return String(toNumber(left) + (operator === '+' ? 1 : -1) * toNumber(right));
  const [a, b] = isNumeric(left) && isNumeric(right) ? [Number(left), Number(right)] : [left, right];
  const truths = { '==': a === b, '!=': a !== b, '<': a < b, '>': a > b, '<=': a <= b, '>=': a >= b };
  return String(
    Number(
      truths[operator] ?? (operator === '&&' ? isTrue(left) && isTrue(right) : isTrue(left) || isTrue(right)),
    ),
  );
}

function translate(source: string) {
  const tokens: string[] = [];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < source.length;) {
    const at = TOKEN.lastIndex;
    const found = TOKEN.exec(source);
    if (!found) throw new Error(`cannot read "${source.slice(at, at + 30)}"`);
    if (found[1]) tokens.push(found[1]);
  }
  const take = (token: string) => tokens[0] === token && Boolean(tokens.shift());
  const need = (token: string) => {
    if (!take(token)) throw new Error(`expected ${token} before ${tokens.slice(0, 8).join(' ')}`);
  };
  const listUntil = (end: string, item: () => string) => {
    const items = [];
    // A skipped argument is undefined, and so takes its default.
    for (; !take(end); take(',')) items.push(tokens[0] === ',' ? 'undefined' : item());
    return items.join();
  };
  const quoted = () => JSON.stringify(tokens.shift());

  /** Code for a variable's name. `*$x` is the variable that `$x` names. */
  const variable = (token = tokens.shift()!) =>
    token[0] === '*' ? `get(locals, "${token.slice(1)}")` : `"${token}"`;

  function operand(): string {
    const token = tokens.shift()!;
    const literal = JSON.stringify(token.slice(1, -1).replaceAll(token[0].repeat(2), token[0]));
    if (token === '(') return `(${listUntil(')', expression)})`;
    if (token === '-' || /^\d/.test(token)) return `"${token}${token === '-' ? tokens.shift() : ''}"`;
    if (token[0] === "'") return literal;
    if (token[0] === '"') return `host.expand(${literal})`;
    if (/^[$*]/.test(token)) return `get(locals, ${variable(token)})`;
    need('(');
    if (token === 'isset') return `String(Number(permanent.has(${listUntil(')', variable)})))`;
    return `await call("${token.replace('xypcre::', '')}", [${listUntil(')', expression)}])`;
  }
  function expression(level = 0): string {
    if (level === LEVELS.length) return operand();
    let code = expression(level + 1);
    while (LEVELS[level].includes(tokens[0]))
      code = `operate(${quoted()}, ${code}, ${expression(level + 1)})`;
    return code;
  }
  function block() {
    need('{');
    let code = '';
    while (!take('}')) code += statement();
    return `{${code}}`;
  }
  function statement(): string {
    if (take('NAMESPACE')) return `/* ${tokens.shift()} */`;
    if (take('FUNCTION')) {
      const name = quoted();
      need('(');
      const parameters = listUntil(')', () => `[${quoted()}, ${take('=') ? operand() : '""'}]`);
      return `declare(${name}, [${parameters}], async (locals) => ${block()});`;
    }
    const keyword = { if: 'if', elseif: 'else if', while: 'while' }[tokens[0]];
    if (keyword && tokens.shift()) return `${keyword} (isTrue(${operand()})) ${block()}`;
    if (take('return')) return `return ${listUntil(';', expression)};`;
    if (take('perm'))
      return `for (const name of [${listUntil(';', variable)}]) permanent.set(name, permanent.get(name) ?? "");`;
    if (take('unset')) return `permanent.delete(${listUntil(';', variable)});`;
    if (tokens[1] === '=') return `set(locals, ${variable()}, ${take('=') && listUntil(';', expression)});`;
    if (tokens[1] === '(' && tokens[0] !== 'text') return `${listUntil(';', expression)};`;
    return `await call(${quoted()}, [${listUntil(';', expression)}]);`;
  }

  // Functions are known before the script runs.
  const statements = [];
  while (tokens.length > 0) statements.push(statement());
  const declares = (code: string) => Number(code.startsWith('declare'));
  return statements.sort((a, b) => declares(b) - declares(a)).join('\n');
}

/** Runs a script. `host.commands` are XYplorer's own; one that is not there is an error. */
export async function loadScript(source: string, host) {
  const permanent = new Map<string, string>();
  const functions = new Map();
  const call = async (name: string, args: unknown[]) => {
    const callee = functions.get(name) ?? host.commands[name];
    if (!callee) throw new Error(`${name} is not a known command`);
    return String((await callee(...args.map((arg) => (arg === undefined ? arg : String(arg))))) ?? '');
  };
  const runtime = {
    host,
    permanent,
    call,
    operate,
    isTrue,
    locals: new Map(),
    get(locals, name) {
      if (!locals.has(name) && !permanent.has(name)) throw new Error(`${name} is read before it is set`);
      return permanent.get(name) ?? locals.get(name);
    },
    set: (locals, name, value) => (permanent.has(name) ? permanent : locals).set(name, value),
    declare: (name, parameters, body) =>
      functions.set(name, (...args) =>
        body(new Map(parameters.map(([key, initial], at) => [key, args[at] ?? initial]))),
      ),
  };
  await new Function(...Object.keys(runtime), `return (async () => {${translate(source)}})()`)(
    ...Object.values(runtime),
  );
  return { permanent, call: (name: string, ...args: unknown[]) => call(name, args) };
}
