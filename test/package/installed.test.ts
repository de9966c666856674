// `.ci/package` installs the package, and says here where.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  browserPath,
  choose,
  downloaded,
  ISOLATION,
  signInPage,
  useBrowser,
} from '../support/browser.ts';
import { saved } from '../support/files.ts';
import { codeBlocks } from '../support/guides.ts';
import { expectPyHankoAccepts, tool } from '../support/judges.ts';
import { simplePdf } from '../support/pdfs.ts';
import { startServer } from '../support/server.ts';
import { signWithCommand } from '../support/signing.ts';

const folder = process.env.INSTALLED_IN;
if (!folder) throw new Error('Run this by `bash .ci/package`.');
const command = join(folder, 'node_modules/.bin/freesign');

const server = {};
beforeAll(async () => Object.assign(server, await startServer({}, command)));
const open = useBrowser(server);

it('serves the pages, and signs in them and by the command', async () => {
  const page = await open();
  await choose(page, simplePdf());
  await signInPage(page, server, { name: '署名 テスト' });
  const { out } = await signWithCommand(server, saved(simplePdf()), [], { command });
  await expectPyHankoAccepts(server.caFile, [
    { path: out },
    { path: saved(await downloaded(page)) },
  ]);
  expect(await server.get('/guides/headless-automation')).toContain('freesign/client');
});

/** Runs one of the guide's programs, types the code, and has pyHanko judge the file. */
async function runProgram(index, env = {}) {
  const [program, signed] = [
    codeBlocks('headless-automation', 'js', server.url)[index],
    join(folder, 'contract.signed.pdf'),
  ];
  rmSync(signed, { force: true });
  writeFileSync(join(folder, 'sign.js'), program);
  writeFileSync(join(folder, 'contract.pdf'), simplePdf());
  const child = spawn(process.execPath, ['sign.js'], {
    cwd: folder,
    env: { ...process.env, ...env },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = Promise.all([child.stdout.toArray(), once(child, 'close')]);
  child.stdin.end(`${await server.codeFor('you@example.com')}\n`);
  const [output, [status]] = await ended;
  expect(status).toBe(0);
  await expectPyHankoAccepts(server.caFile, [{ path: signed }]);
  return { program, output: output.join('') };
}

it("runs the guide's Playwright program", async () => {
  symlinkSync(
    resolve('node_modules/playwright-core'),
    join(folder, 'node_modules/playwright-core'),
  );
  const CHROMIUM = saved(
    `#!/bin/sh\nexec '${[browserPath(), ...ISOLATION].join("' '")}' "$@"\n`,
    'chromium',
  );
  chmodSync(CHROMIUM, 0o755);
  expect((await runProgram(1, { CHROMIUM })).output).toBe('Code: ');
});

it("runs the guide's program with the client and the verifier, and has types for it", async () => {
  const { program, output } = await runProgram(0);
  expect(output).toBe('Code: valid\n');
  const wrong =
    '// @ts-expect-error\nconst count: number = (await verifyPdf(bytesSource(new Uint8Array()))).verdict;\n';
  writeFileSync(join(folder, 'typed.ts'), program + wrong);
  const options = [
    ...'--strict --noEmit --skipLibCheck --module nodenext --types node typed.ts'.split(' '),
    '--typeRoots',
    resolve('node_modules/@types'),
  ];
  expect(await tool(resolve('node_modules/.bin/tsc'), options, { cwd: folder })).toMatchObject({
    status: 0,
    stdout: '',
  });
});
