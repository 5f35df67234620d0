import type { Call, Expression, Parser, Statement, Variable } from './parse.js';
import type { Reading } from './reading.js';

export type Builtin = (...args: (string | undefined)[]) => unknown;

export interface Host {
  reading: Reading;
  builtins: Record<string, Builtin>;
  /** Resolves XYplorer's own variables and those of the environment. */
  expand(text: string): string;
}

type Locals = Map<string, string>;

/** These are written without parentheses, and have no value. */
const COMMANDS = ['assert', 'download', 'rename', 'run', 'selectitems', 'text', 'wait'];

const isNumeric = (text: string): boolean => /^\s*[-+]?\d+(?:\.\d+)?(?:e\d+)?\s*$/i.test(text);
const toNumber = (text: string): number => Number.parseFloat(text) || 0;
const isTrue = (text: string): boolean => text !== '' && text !== '0';

export class Interpreter {
  readonly permanent = new Map<string, string>();
  /** Each statement that has run counts as one, and so does each further test of a loop. */
  linesRun = 0;

  constructor(
    private readonly program: Parser,
    private readonly host: Host,
  ) {}

  /** Returns what the script returns, as that of a column does. */
  runScript(): Promise<string | undefined> {
    return this.run(this.program.script, new Map());
  }

  async call(name: string, args: (string | undefined)[]): Promise<string> {
    const own = this.program.functions.get(name);
    if (!own) {
      const builtin = this.host.builtins[name];
      if (!builtin) throw new Error(`${name} is not a known command`);
      const result = await builtin(...args);
      return typeof result === 'string' || typeof result === 'number' ? String(result) : '';
    }
    const locals: Locals = new Map();
    for (const [at, { name, initial }] of own.parameters.entries()) {
      const takesDefault = at >= args.length || this.host.reading === 'kind';
      locals.set(name, args[at] ?? (initial && takesDefault ? await this.evaluate(initial, locals) : ''));
    }
    return (await this.run(own.body, locals)) ?? '';
  }

  private async run(statements: Statement[], locals: Locals): Promise<string | undefined> {
    for (const statement of statements) {
      this.linesRun++;
      const returned = await this.runOne(statement, locals);
      if (returned !== undefined) return returned;
    }
    return undefined;
  }

  private async runOne(statement: Statement, locals: Locals): Promise<string | undefined> {
    const { permanent } = this;
    switch (statement.type) {
      case 'return':
        return this.evaluate(statement.value, locals);
      case 'if': {
        const holds = isTrue(await this.evaluate(statement.condition, locals));
        return this.run(holds ? statement.body : statement.otherwise, locals);
      }
      case 'while':
        for (; isTrue(await this.evaluate(statement.condition, locals)); this.linesRun++) {
          const returned = await this.run(statement.body, locals);
          if (returned !== undefined) return returned;
        }
        break;
      case 'set': {
        const name = this.nameOf(statement.variable, locals);
        const value = await this.evaluate(statement.value, locals);
        (permanent.has(name) ? permanent : locals).set(name, value);
        break;
      }
      case 'perm':
      case 'unset':
        for (const name of statement.variables.map((variable) => this.nameOf(variable, locals))) {
          if (statement.type === 'perm') permanent.set(name, permanent.get(name) ?? '');
          else if (!permanent.delete(name)) locals.delete(name);
        }
        break;
      default:
        await this.invoke(statement, locals);
    }
    return undefined;
  }

  private async evaluate(expression: Expression, locals: Locals): Promise<string> {
    switch (expression.type) {
      case 'text':
        return expression.isExpanded ? this.interpolate(expression.text, locals) : expression.text;
      case 'variable':
        return this.valueOf(this.nameOf(expression, locals), locals);
      case 'isset': {
        const name = this.nameOf(expression.variable, locals);
        return String(Number(this.permanent.has(name) || locals.has(name)));
      }
      case 'operation': {
        const { operator } = expression;
        const left = await this.evaluate(expression.left, locals);
        const isSettled = operator === (isTrue(left) ? '||' : '&&') && this.host.reading === 'kind';
        return String(
          this.operate(operator, left, isSettled ? left : await this.evaluate(expression.right, locals)),
        );
      }
      default:
        return this.invoke(expression, locals);
    }
  }

  private async invoke({ type, name, args }: Call, locals: Locals): Promise<string> {
    if (COMMANDS.includes(name) !== (type === 'command')) throw new Error(`${name} is not a ${type}`);
    const values: (string | undefined)[] = [];
    for (const arg of args) values.push(arg && (await this.evaluate(arg, locals)));
    return this.call(name, values);
  }

  private operate(operator: string, left: string, right: string): string | number {
    if (operator === '.') return left + right;
    if (operator === '+') return toNumber(left) + toNumber(right);
    if (operator === '-') return toNumber(left) - toNumber(right);
    if (operator === '&&') return Number(isTrue(left) && isTrue(right));
    if (operator === '||') return Number(isTrue(left) || isTrue(right));
    const areNumbers = isNumeric(left) && isNumeric(right);
    const key = (text: string): string | number =>
      areNumbers ? Number(text) : this.host.reading === 'worst' ? text.toLowerCase() : text;
    const sign = key(left) < key(right) ? '<' : key(left) > key(right) ? '>' : '=';
    return Number(operator === '!=' ? sign !== '=' : operator.includes(sign));
  }

  private interpolate(text: string, locals: Locals): string {
    const { host, permanent } = this;
    const valueOf = (name: string): string => permanent.get(name) ?? locals.get(name) ?? name;
    if (host.reading === 'worst') return host.expand(text.replace(/\$[A-Za-z_]\w*/g, valueOf));
    return text.replace(/\$[A-Za-z_]\w*|[^$]+/g, (piece) =>
      piece.startsWith('$') ? valueOf(piece) : host.expand(piece),
    );
  }

  private nameOf({ name, isIndirect }: Variable, locals: Locals): string {
    return isIndirect ? this.valueOf(name, locals) : name;
  }

  /** XYplorer would give the variable's name, which no script of ours means. */
  private valueOf(name: string, locals: Locals): string {
    const value = this.permanent.get(name) ?? locals.get(name);
    if (value === undefined) throw new Error(`${name} is read before it is set`);
    return value;
  }
}
