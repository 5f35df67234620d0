import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { ENGINES, scratchFolder, shell, start } from '../support/processes.js';
import { startService } from '../support/service.js';

const USE = `
  import { connect, XypcreError, type Status } from 'xypcre';
  connect().then(async (client) => {
    const tokens: string[] = await client.pcrematch('a1b22', '\\\\d+', { format: 'list' });
    const count: number = await client.pcretoken('1|a', 'count');
    const status: Status = await client.call('status');
    // @ts-expect-error: there is no such format
    const refused = await client.pcresplit('a', 'a', { format: 3 }).catch((error) => error instanceof XypcreError);
    console.log(tokens.join(), count, status.desktop, refused);
    await client.close();
  });`;

/** A repository that holds the working tree, so that nothing is built in the checkout. */
async function snapshot() {
  const folder = scratchFolder();
  await succeed(
    `git ls-files -coz --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C ${folder}`,
  );
  await succeed(
    'git init -q && git add -A && git -c user.name=test -c user.email= commit -qm snapshot',
    folder,
  );
  return folder;
}

async function succeed(script: string, cwd?: string) {
  const result = await shell(script, { cwd });
  expect(result, `${result.stdout}${result.stderr}`).toMatchObject({ status: 0 });
  return result.stdout.trim();
}

const SOURCES = {
  'a tarball': async (repository: string) => {
    await succeed(`ln -s ${resolve('node_modules')} . && npm pack`, repository);
    return `${repository}/*.tgz`;
  },
  'a git URL': async (repository: string) => `git+file://${repository}`,
};

test.for(Object.entries(SOURCES))(
  'from %s, the command runs and the client imports with its types',
  async ([, source]) => {
    const cwd = scratchFolder();
    await succeed(`echo {} >package.json && npm install ${await source(await snapshot())}`, cwd);

    for (const engine of ENGINES) {
      const command = start(join(cwd, 'node_modules/.bin/xypcre'), ['match', 'b+', '-s', 'abb'], {
        env: { XYPCRE_ENGINE: engine },
      });
      expect(await command.done).toEqual({ status: 0, stdout: 'bb\n', stderr: '' });
    }

    const { home } = await startService();
    for (const extension of ['mts', 'cts']) writeFileSync(join(cwd, `use.${extension}`), USE);
    await succeed(`${resolve('node_modules/.bin/tsc')} --strict --module nodenext use.mts use.cts`, cwd);
    expect((await shell('node use.mjs && node use.cjs', { cwd, home })).stdout).toBe(
      '1,22 1 false true\n'.repeat(2),
    );
  },
);
