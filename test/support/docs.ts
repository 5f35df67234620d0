import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The manual's blocks in one language. `shown` matches a block's output, in which `…` stands for text that varies. */
export function examplesIn(language: string, prompt = '') {
  const block = new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm');
  return PAGES.flatMap((page) =>
    Array.from(readFileSync(page, 'utf8').matchAll(block), ([, text]) => {
      const lines = text.trimEnd().split('\n');
      const output = lines.filter((line) => !line.startsWith(prompt)).join('\n');
      const pieces = output.split('…').map((piece) => piece.replace(/[\\^$.|?*+()[\]{}]/g, '\\$&'));
      return {
        page,
        text,
        commands: lines.filter((line) => line.startsWith(prompt)).map((line) => line.slice(prompt.length)),
        shown: new RegExp(`^${pieces.join('.*')}\n?$`),
      };
    }),
  );
}
