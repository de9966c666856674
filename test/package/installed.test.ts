// `.ci/package` installs the package, and says here where.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { browserPath } from '../../tools/find-chromium.ts';
import {
  choose,
  downloaded,
  downloadPath,
  ISOLATION,
  signInPage,
  useBrowser,
} from '../support/browser.ts';
import { saved } from '../support/files.ts';
import { codeBlocks } from '../support/guides.ts';
import { expectPyHankoAccepts, FLAWLESS, pyHanko, tool } from '../support/judges.ts';
import { agreeAndConfirm, sendLease } from '../support/lease.ts';
import { simplePdf } from '../support/pdfs.ts';
import { newSender, withKey } from '../support/requests.ts';
import { eventually, launch, newAddress, startServer } from '../support/server.ts';
import { signWithCommand } from '../support/signing.ts';

const folder = process.env.INSTALLED_IN;
if (!folder) throw new Error('Run this by `bash .ci/package`.');
const command = join(folder, 'node_modules/.bin/freesign');

// The server runs from what the Dockerfile keeps, as a user who may not write there.
const image = join(folder, 'image');
const server = {};
beforeAll(async () => {
  const settings = { WEBHOOK_ALLOW: 'loopback', DATA_DIR: join(folder, 'home/data') };
  const serve = join(folder, 'serve.mjs');
  writeFileSync(
    serve,
    `if (process.getuid() === 0) (process.setgid(65534), process.setuid(65534));
    await import('./image/node_modules/freesign/dist/freesign.js');`,
  );
  const TMPDIR = join(folder, 'home');
  Object.assign(server, await startServer({ ...settings, TMPDIR }, serve));
});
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

it('takes a request through the pages, from its sender to both signers', async () => {
  const [landlord, ada, ben] = ['Lena Landlord', 'Ada Okafor', 'Ben Novak'].map((name) => ({
    name,
    email: newAddress(),
  }));
  const link = await sendLease(await open('/requests'), landlord, [ada, ben], server.codeFor);

  const first = await open(link);
  await first.getByTestId('who-1-button').click();
  await first.locator('[data-field] input').fill('020 7946 0958');
  await agreeAndConfirm(first, ada.email, server.codeFor);
  await first.getByTestId('reading').waitFor();

  const second = await open(link);
  await second.getByTestId('who-2-button').click();
  await second.getByRole('radio', { name: /Kerbside/ }).check();
  await agreeAndConfirm(second, ben.email, server.codeFor);
  expect(await pyHanko(server.caFile, await downloadPath(second))).toMatchObject([
    [{ ...FLAWLESS, changes: 'FORM_FILLING' }, FLAWLESS],
  ]);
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
  expect(
    await tool(resolve('node_modules/typescript/bin/tsc'), options, { cwd: folder }),
  ).toMatchObject({
    status: 0,
    stdout: '',
  });
});

it('runs the example: a template and an API key in, a webhook back, a verified PDF out', async () => {
  const tagged = simplePdf({
    content: ['Rent: {{text:Me:Rent}}', 'Tenant: {{signature:Tenant}}']
      .map((line, i) => `BT /F1 11 Tf 72 ${700 - 80 * i} Td (${line}) Tj ET`)
      .join('\n'),
  });
  const program = join(folder, 'send-and-save.mjs');
  copyFileSync(join(folder, 'node_modules/freesign/examples/send-and-save.mjs'), program);
  const library = 'node_modules/standardwebhooks';
  if (!existsSync(join(folder, library))) symlinkSync(resolve(library), join(folder, library));
  const { token, call } = await withKey(server, await newSender(server));
  const settings = { FREESIGN_API_KEY: token, FREESIGN_SERVER: server.url };
  const run = launch([saved(tagged), 'Ada Tenant', 'ada@example.com'], settings, program);
  const [link] = await eventually(() => {
    if (run.child.exitCode !== null) throw new Error(run.stderr);
    return /http\S+(?=\n)/.exec(run.stdout);
  });

  const flags = ['--email', 'ada@example.com', '--accept-consent', '--out', 'ada.pdf'];
  const signing = launch(['sign', '--invite', link, ...flags], {}, command);
  signing.child.stdin.end(`${await server.codeFor('ada@example.com')}\n`);
  expect(await signing.ended).toMatchObject({ status: 0 });

  expect(await run.ended).toMatchObject({ status: 0, stderr: '' });
  expect(run.stdout).toContain('Saved lease.signed.pdf: valid');
  const path = join(scratch, 'lease.signed.pdf');
  await expectPyHankoAccepts(server.caFile, [{ path }]);
  expect((await tool('pdftotext', [path, '-'])).stdout).toContain('900');
  expect((await call('/api/requests')).body.requests).toMatchObject([{ confirmed: true }]);
  expect((await call('/api/senders/webhooks')).body.webhooks).toEqual([]);
});

it('installs every package that its declarations name', () => {
  const types = join(folder, 'node_modules/freesign/dist/types');
  const source = readdirSync(types, { recursive: true })
    .filter((name) => name.endsWith('.d.ts'))
    .map((name) => readFileSync(join(types, name), 'utf8'));
  const imports = source
    .join()
    .matchAll(/(?:^[^*/\n]* from |import\()['"](@[\w-]+\/[\w.-]+|\w[\w.-]*)['"/]/gm);
  const names = [...new Set([...imports].map(([, name]) => name))];
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(names).toContain('zod');
  expect(names.filter((name) => !(name in dependencies))).toEqual([]);
});

it('keeps in the image each library that the server loads late', async () => {
  const late = ['@eventstore/db-client', '@google-cloud/kms', 'google-gax', 'sharp'];
  const script = late.map((name) => `await import('${name}');`).join('');
  const loaded = await tool(process.execPath, ['--input-type=module', '-e', script], {
    cwd: image,
  });
  expect(loaded).toMatchObject({ status: 0, stderr: '' });
});
