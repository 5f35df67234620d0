import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The source files that a text imports, each with the place of its name in the text. */
function importsIn(text, path) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const stem = resolve(dirname(path), fileName.replace(/\.js$/, ''));
    const target = fileName.startsWith('.') && [`${stem}.ts`, `${stem}.tsx`].find(existsSync);
    return target ? [{ target, pos }] : [];
  });
}

const known = new Map();

function targetsOf(path) {
  const text = readFileSync(path, 'utf8');
  if (known.get(path)?.text !== text) known.set(path, { text, imports: importsIn(text, path) });
  return known.get(path).imports.map(({ target }) => target);
}

/** A chain of imports that leads from one file to another, if there is one. */
function chainOf(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of targetsOf(from)) {
    const rest = chainOf(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** An ESLint rule. That of the import plugin passes over imports of types, which tangle a reader just as much. */
export const noImportCircle = {
  meta: { type: 'problem', schema: [] },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      const seen = new Set();
      for (const { target, pos } of importsIn(sourceCode.text, filename)) {
        const chain = chainOf(target, filename, seen)?.map((path) => relative(cwd, path));
        if (chain)
          context.report({
            loc: sourceCode.getLocFromIndex(pos),
            message: `An import circle: ${chain.join(' > ')}`,
          });
      }
    },
  }),
};
