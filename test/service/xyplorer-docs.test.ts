import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { snippet } from '../../renderer/connect/snippets.js';
import { startService } from '../support/service.js';
import { INCLUDE, INCLUDE_LINE, READINGS, xyplorerWindow } from '../support/xyplorer.js';

const { home } = await startService();
const examples = [...readFileSync('docs/xyplorer.md', 'utf8').matchAll(/^```text\n([^]*?)^```/gm)].map(
  ([, code]) => code,
);
const [first, rename, select, column, ...others] = examples;

describe.for(READINGS)('by the %s reading', (reading) => {
  const run = (script: string, options = {}, builtins = {}) =>
    xyplorerWindow(home, builtins, script, { reading, ...options });

  test("the first example and the include's own show a match, and the manual has no other", async () => {
    const own = /in a script: (.*)/.exec(INCLUDE)[1];
    expect([(await run(first)).shown, (await run(`${INCLUDE_LINE}\n${own}`)).shown, others]).toEqual([
      ['bb'],
      ['bb'],
      [],
    ]);
  });

  test('the rename recipe renames the selection, and a cancelled preview is quiet', async () => {
    const list = {
      items: ['ep 1 of 9.mkv', 'ep 10.mkv', 'other 2', '3 é.7z', 'song.mp3'],
      selected: ['ep 1 of 9.mkv', 'ep 10.mkv', '3 é.7z', 'song.mp3'],
    };
    expect((await run(rename, { list })).window).toMatchObject({
      items: ['ep 01 of 9.mkv', 'ep 10.mkv', 'other 2', '03 é.7z', 'song.mp3'],
      shown: [],
    });
    expect((await run(rename, { list: { ...list, cancelsPreview: true } })).window).toMatchObject({
      items: list.items,
      shown: [],
    });
  });

  test('the select recipe selects', async () => {
    const items = ['copy of Copy.txt', 'the theme.txt', 'été à été.jpg'];
    expect((await run(select, { list: { items } })).window.selected).toEqual([items[0], items[2]]);
  });

  test('the column has the year', async () => {
    const cell = async (cc_name: string) => (await run(column, { environment: { cc_name } })).returned;
    expect([await cell('120199 $v <curpath> 2024.jpg'), await cell('none')]).toEqual(['2024', '']);
  });

  test("the button's script opens the selection", async () => {
    const [, script] = /\| a button's script \| `(.*)` \|/.exec(readFileSync('docs/recipes.md', 'utf8'));
    const started = vi.fn();
    await run(script, { list: { selected: ['a b', 'c'] } }, { run: started });
    expect(started.mock.calls).toEqual([
      [expect.stringMatching(/^"[^"]+xypcre\.exe" --open=rename "[^"]+a b" "[^"]+c"$/)],
    ]);
  });

  test('a copied call shows <br> as it is', async () => {
    const draft = {
      action: 'replace',
      subject: 'a<br>b',
      pattern: '(?<=<br>)b',
      replace: '<br>',
      mode: 'xypcre',
    };
    expect((await run(snippet('xyplorer', { draft }, {}))).shown).toEqual(['a<br><br>']);
  });

  test('the self-check ends with one report, in which nothing has failed', async () => {
    const script = readFileSync('dist/xyplorer/xypcre-check.xys', 'utf8');
    const { shown } = await run(script);
    expect([shown.length, shown[0].match(/^FAILED.*/gm)]).toEqual([1, null]);
    expect(shown[0].match(/^ok /gm)).toHaveLength(script.match(/\. xypcrecheck\(/g).length);
    expect(shown[0]).toMatch(/^20 calls took \d+ ms\r\nxypcre \d/m);
  });
});

test.for([
  ['a line that is not indented', "text 'a';\ntext 'b';", 'another script'],
  ['more on the line of an include', `${INCLUDE_LINE} text 'a';`, 'line of its own'],
  ['an include that is not there', "INCLUDE 'other';", 'not in the scripts folder'],
  ['an if without braces', "if (1) text 'a';", 'expected {'],
  ['a command as a function', '$a = wait(1);', 'not a function'],
  ['a quote in a block comment', "/* it's */ text 'a';", 'holds a quote'],
  ['a relative path', "text readfile('a');", 'not a full path'],
])('the model refuses %s', async ([, script, words]) => {
  await expect(xyplorerWindow(home, {}, script)).rejects.toThrow(words);
});

test("the model gives what the help's examples give", async () => {
  const pairs = [
    ['replace("Maxi", "max", "Min") . replace("Maxi", "max", "Min", 1)', 'MiniMaxi'],
    [
      'strpos("abcAbc", "A") . strpos("abcAbc", "A", , 1) . strpos("abcAbc", "a", 1) . strpos("a", "")',
      '033-1',
    ],
    ['substr("abcdef", 2, -1) . substr("abcdef", -3, 1) . substr("abcdef", 4, -4)', 'cded'],
    ['gettoken("a,b,c", 2, ",", , 2) . gettoken("abcd", -1, "")', 'b,cd'],
    ['("2" < "10") . ("2" < "10a") . ("" == 0)', '100'],
    ['"$name<crlf>" . \'$name\'', 'Ted\r\n$name'],
  ];
  const script = ['$name = "Ted";', ...pairs.map(([expression]) => `  text '' . ${expression};`)].join('\n');
  expect((await xyplorerWindow(home, {}, script)).shown).toEqual(pairs.map(([, value]) => value));
});
