import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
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

/** An ESLint rule against import circles. The usual plugin ignores imports of types, which confuse a reader too. */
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

/**
 * An ESLint rule. Its option lists, for some folders, what each holds from the bottom up. An entry may import only
 * those that come before it, and everything in such a folder must be listed.
 */
export const folderOrder = {
  meta: { type: 'problem', schema: [{ type: 'object' }] },
  create: ({ filename, sourceCode, cwd, options: [orders], report }) => ({
    Program(node) {
      for (const [parent, order] of Object.entries(orders)) {
        const entryOf = (path) => relative(resolve(cwd, parent), path).split(sep)[0];
        const own = entryOf(filename);
        if (own === '..') continue;
        if (!order.includes(own))
          report({ node, message: `Give ${parent}/${own} its place in FOLDER_ORDER.` });
        for (const { target, pos } of importsIn(sourceCode.text, filename)) {
          if (order.indexOf(entryOf(target)) <= order.indexOf(own)) continue;
          const message = `${parent}/${own} may not import ${entryOf(target)}, which lies above it in FOLDER_ORDER.`;
          report({ loc: sourceCode.getLocFromIndex(pos), message });
        }
      }
    },
  }),
};
