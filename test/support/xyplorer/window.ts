import { builtinsFor } from './builtins.js';
import { Interpreter, type Builtin } from './interpreter.js';
import { tokensOf, withIncludes } from './load.js';
import { Parser } from './parse.js';
import type { Reading } from './reading.js';

export interface Setup {
  reading: Reading;
  /** The text of xypcre.xyi in the scripts folder. */
  include: string;
  /** XYplorer's own variables and the environment's. One that is `null` is not set. */
  variables: Record<string, string | null>;
  /** The folders that no variable gives lie under this one. */
  root: string;
  /** In place of the usual ones. */
  builtins?: Record<string, Builtin>;
}

const FOLDERS = /^(?:xyscripts|xydata|xypath|curpath|temp|APPDATA|LOCALAPPDATA|ProgramW6432)$/i;

let lastWindow = 1000;

/** A window, with its file list and all that it has shown. */
export class XyplorerWindow {
  readonly shown: string[] = [];
  items: string[] = [];
  selected: string[] = [];
  cancelsPreview = false;
  private readonly hwnd = String(++lastWindow);

  constructor(private readonly setup: Setup) {}

  load(source: string): Interpreter {
    const { reading, include } = this.setup;
    const tokens = tokensOf(withIncludes(source, { 'xypcre.xyi': include }, reading), reading);
    const builtins = { ...builtinsFor(reading), ...this.ownBuiltins(), ...this.setup.builtins };
    return new Interpreter(new Parser(tokens), { reading, builtins, expand: (text) => this.expand(text) });
  }

  private expand(text: string): string {
    const { variables, root, reading } = this.setup;
    const selitems = this.selected.map((name) => `"${root}\\curpath\\${name}"`).join(' ');
    const values: Setup['variables'] = {
      crlf: '\r\n',
      hwnd: this.hwnd,
      xyver: '21.20',
      selitems,
      ...variables,
    };
    return text.replace(/<\w+>|%\w+%/g, (written) => {
      const name = written.slice(1, -1);
      const unset = written.startsWith('%') && reading === 'worst' ? '' : written;
      return values[name] ?? (FOLDERS.test(name) ? `${root}\\${name}` : unset);
    });
  }

  private ownBuiltins(): Record<string, Builtin> {
    return {
      assert: (_condition, message = '', goesOn) => {
        this.shown.push(message);
        if (goesOn !== '1') throw new Error(message);
      },
      text: (text = '', _width, _height, _caption, _wrap, lineBreaker = '<br>') =>
        this.shown.push(lineBreaker === '' ? text : text.replaceAll(lineBreaker, '\r\n')),
      listpane: (_pane, _pattern, flags, sep = '|') => {
        if (flags !== '4') throw new Error('the model lists names only');
        return this.items.join(sep);
      },
      get: (what, sep = '\r\n') => {
        if (what !== 'SelectedItemsNames') throw new Error(`the model cannot get ${what}`);
        return this.selected.join(sep);
      },
      selectitems: (list = '') =>
        (this.selected = this.items.filter((name) => list.split(/\r\n|\|/).includes(name))),
      rename: (mode, list = '', preview, _items, flags = '1') => {
        const names = list.split('|');
        if (mode !== 'l' || names.length !== this.selected.length)
          throw new Error('rename needs a name for each item');
        if (preview === 'p' && this.cancelsPreview) {
          if ((Number(flags) & 64) === 0) this.shown.push('Rename canceled.');
        } else {
          this.items = this.items.map((name) => names[this.selected.indexOf(name)] ?? name);
        }
      },
    };
  }
}
