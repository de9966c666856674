import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { newFolder } from '../support/files.ts';
import { codeBlocks } from '../support/guides.ts';
import { expectPyHankoAccepts, pythonTool } from '../support/judges.ts';
import { simplePdf } from '../support/pdfs.ts';
import { linkFor } from '../support/requests.ts';
import { COMMAND, useServer } from '../support/server.ts';
import { signWithCommand } from '../support/signing.ts';
import { startCalendar } from '../support/stand-ins.ts';

let calendar;
const server = useServer(async () => ({ OTS_CALENDARS: (calendar = await startCalendar()).url }));

/** All of a guide's commands in one shell, which stops at the first failure. `typed` is what its reader would enter. */
async function follow(guide, folder, typed = []) {
  const preamble = `freesign() { node '${COMMAND}' "$@"; }
    ots() { command ots --no-cache --no-default-whitelist --whitelist ${calendar.url} "$@"; }`;
  const env = { PATH: `${dirname(pythonTool('ots'))}:${process.env.PATH}`, HOME: folder };
  const shell = spawn(
    'sh',
    ['-ec', [preamble, ...codeBlocks(guide, 'sh', server.url)].join('\n')],
    {
      cwd: folder,
      env,
    },
  );
  let output = '';
  for (const stream of [shell.stdout, shell.stderr]) stream.on('data', (text) => (output += text));
  const ended = once(shell, 'close');
  for (const line of typed)
    await Promise.race([line().then((text) => shell.stdin.write(`${text}\n`)), ended]);
  const [status] = await ended;
  expect({ output, status }).toEqual({ output, status: 0 });
  return output;
}

it("checks a signed file by other people's tools, as the guide says", async () => {
  const folder = newFolder();
  writeFileSync(join(folder, 'original.pdf'), simplePdf());
  const { email } = await signWithCommand(server, join(folder, 'original.pdf'), [], {
    out: join(folder, 'signed.pdf'),
  });
  calendar.isMined = true;
  const output = await follow('verify-signed-pdf-with-openssl', folder);
  for (const words of [
    'The signature is judged VALID.',
    'CMS Verification successful',
    `email:${email}`,
    'Verification: OK',
    'Bitcoin block 1000 has merkleroot',
  ])
    expect(output).toContain(words);
  expect(JSON.parse(readFileSync(join(folder, 'evidence.json'), 'utf8')).signer_email).toBe(email);
});

it("shows the CA's fingerprint", async () => {
  const shown = (await follow('trust-freesign-in-adobe', newFolder()))
    .replaceAll(':', '')
    .toLowerCase();
  expect(shown).toContain(
    (await server.get('/.well-known/free-sign-signing-ca.sha256.txt')).slice(0, 64),
  );
});

it('signs, calls MCP and runs a request from a shell, as the guide says', async () => {
  const folder = newFolder();
  writeFileSync(join(folder, 'contract.pdf'), simplePdf());
  const [you, tenant] = ['you@example.com', 'tenant@example.com'];
  const output = await follow('headless-automation', folder, [
    () => server.codeFor(you),
    () => server.codeFor(you),
    () => linkFor(server, { email: tenant }),
    () => server.codeFor(tenant),
  ]);
  expect(output).toMatch(/"verdict": "valid"[^]*signing_url[^]*request_id/);
  await expectPyHankoAccepts(
    server.caFile,
    ['contract.signed.pdf', 'lease.pdf'].map((name) => ({ path: join(folder, name) })),
  );
});
