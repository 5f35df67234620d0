import type { Token } from './load.js';

/** A variable. With `isIndirect` it is the one that this one names, as in `*$name`. */
export interface Variable {
  type: 'variable';
  name: string;
  isIndirect: boolean;
}

export type Expression =
  | Variable
  | { type: 'text'; text: string; isExpanded: boolean }
  | { type: 'isset'; variable: Variable }
  | { type: 'operation'; operator: string; left: Expression; right: Expression }
  | Call;

/** A skipped argument is `undefined`. */
export interface Call {
  type: 'function' | 'command';
  name: string;
  args: (Expression | undefined)[];
}

export type Statement =
  | Call
  | { type: 'if'; condition: Expression; body: Statement[]; otherwise: Statement[] }
  | { type: 'while'; condition: Expression; body: Statement[] }
  | { type: 'return'; value: Expression }
  | { type: 'perm' | 'unset'; variables: Variable[] }
  | { type: 'set'; variable: Variable; value: Expression };

export interface UserFunction {
  parameters: { name: string; initial: Expression | undefined }[];
  body: Statement[];
}

const LEVELS = [['||'], ['&&'], ['==', '!=', '<', '>', '<=', '>='], ['.'], ['+', '-']];
const MOST_VARIABLES = { perm: 10, unset: 11 };

/** Reads a resource that holds functions and at most one script. A second script would pop up a menu. */
export class Parser {
  readonly functions = new Map<string, UserFunction>();
  readonly script: Statement[] = [];
  private readonly namespaces: string[] = [];
  private at = 0;
  /** The one token that may stand in the first column. */
  private mayBeUnindented = 0;

  constructor(private readonly tokens: Token[]) {
    while (this.at < tokens.length) {
      if (/^(?:function|namespace)$/i.test(this.next) || this.script.length === 0)
        this.mayBeUnindented = this.at;
      if (this.take('namespace')) this.namespaces.push(this.shift());
      else if (this.take('function')) this.declaration();
      else this.script.push(this.statement());
    }
  }

  private get next(): string {
    return this.tokens[this.at]?.text ?? '';
  }

  private shift(): string {
    const token = this.tokens[this.at];
    if (!token) throw new Error('the script ends too soon');
    if (token.isUnindented && this.at !== this.mayBeUnindented)
      throw new Error(`${token.text} is not indented, and so starts another script`);
    this.at++;
    return token.text;
  }

  private take(text: string): boolean {
    return this.next.toLowerCase() === text && Boolean(this.shift());
  }

  private need(text: string): void {
    if (!this.take(text)) throw new Error(`expected ${text} before ${this.next}`);
  }

  private listUntil<Item>(end: string, item: () => Item): Item[] {
    if (this.take(end)) return [];
    const items = [item()];
    while (this.take(',')) items.push(item());
    this.need(end);
    return items;
  }

  private argumentsUntil(end: string): Call['args'] {
    return this.listUntil(end, () => ([',', end].includes(this.next) ? undefined : this.expression()));
  }

  private declaration(): void {
    const name = this.shift().toLowerCase();
    this.need('(');
    const parameters = this.listUntil(')', () => ({
      name: this.variable().name,
      initial: this.take('=') ? this.operand() : undefined,
    }));
    const body = this.block(true);
    if (!this.functions.has(name)) this.functions.set(name, { parameters, body });
  }

  private block(endsFunction = false): Statement[] {
    this.need('{');
    const body: Statement[] = [];
    while (this.next !== '}') body.push(this.statement());
    if (endsFunction) this.mayBeUnindented = this.at;
    this.need('}');
    return body;
  }

  private statement(): Statement {
    if (this.take('if')) return this.conditional();
    if (this.take('while')) return { type: 'while', condition: this.parenthesised(), body: this.block() };
    for (const type of ['perm', 'unset'] as const) {
      if (!this.take(type)) continue;
      const variables = this.listUntil(';', () => this.variable());
      if (variables.length > MOST_VARIABLES[type]) throw new Error(`too many variables for ${type}`);
      return { type, variables };
    }
    const isCall = this.tokens[this.at + 1]?.text === '(' && this.next !== 'return';
    if (!isCall && !/^[$*]|^return$/.test(this.next))
      return { type: 'command', name: this.shift().toLowerCase(), args: this.argumentsUntil(';') };

    const statement = isCall ? this.call() : this.assignmentOrReturn();
    this.need(';');
    return statement;
  }

  private assignmentOrReturn(): Statement {
    if (this.take('return')) return { type: 'return', value: this.expression() };
    const variable = this.variable();
    this.need('=');
    return { type: 'set', variable, value: this.expression() };
  }

  private conditional(): Statement {
    const [condition, body] = [this.parenthesised(), this.block()];
    const otherwise = this.take('elseif') ? [this.conditional()] : this.take('else') ? this.block() : [];
    return { type: 'if', condition, body, otherwise };
  }

  private parenthesised(): Expression {
    this.need('(');
    const inner = this.expression();
    this.need(')');
    return inner;
  }

  private expression(level = 0): Expression {
    const operators = LEVELS[level];
    if (!operators) return this.operand();
    let left = this.expression(level + 1);
    while (operators.includes(this.next))
      left = { type: 'operation', operator: this.shift(), left, right: this.expression(level + 1) };
    return left;
  }

  private operand(): Expression {
    const first = this.next.charAt(0);
    if (first === '(') return this.parenthesised();
    if (first === '$' || first === '*') return this.variable();
    if (/[a-z]/i.test(first)) return this.take('isset') ? this.isset() : this.call();
    const text = this.take('-') ? `-${this.shift()}` : this.shift();
    if (first === "'" || first === '"')
      return {
        type: 'text',
        text: text.slice(1, -1).replaceAll(first + first, first),
        isExpanded: first === '"',
      };
    if (!/^(?:-?\d+|<\w+>)$/.test(text)) throw new Error(`expected a value at ${text}`);
    return { type: 'text', text, isExpanded: true };
  }

  private isset(): Expression {
    this.need('(');
    const variable = this.variable();
    this.need(')');
    return { type: 'isset', variable };
  }

  private call(): Call {
    const [name = '', namespace] = this.shift().toLowerCase().split('::').reverse();
    if (namespace && !this.namespaces.includes(namespace))
      throw new Error(`there is no namespace ${namespace}`);
    this.need('(');
    return { type: 'function', name, args: this.argumentsUntil(')') };
  }

  private variable(): Variable {
    const text = this.shift();
    if (!text.includes('$')) throw new Error(`expected a variable at ${text}`);
    return { type: 'variable', name: text.replace('*', ''), isIndirect: text.startsWith('*') };
  }
}
