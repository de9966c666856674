// `freesign request`, `sign --invite` and `fetch`, judged by `age` and pyHanko.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import { join } from 'node:path';
import { generateX25519Identity } from 'age-encryption';
import { SMTPServer } from 'smtp-server';
import { newFolder, saved } from '../support/files.ts';
import { expectPyHankoAccepts, textOf } from '../support/judges.ts';
import { simplePdf, stream, TEXT } from '../support/pdfs.ts';
import { sendCarried } from '../support/sending.ts';
import { eventually, freesign, launch, newAddress, useServer } from '../support/server.ts';

const server = useServer();
const TAGS = ['signature:Landlord', 'signature:Tenant', 'text:Tenant:Phone', 'text:Landlord:Bank'];
const lease = simplePdf({
  // Longer than a piece of an upload, and than many of age's chunks.
  objects: { 6: stream('x'.repeat(1_200_000)) },
  content: [
    TEXT,
    ...TAGS.map((tag, i) => `BT /F1 12 Tf 72 ${600 - 90 * i} Td ({{${tag}}}) Tj ET`),
  ].join('\n'),
});

/** Runs the command, and types the code if it asks for one. */
async function attend(parameters, email, onStart) {
  const run = launch(parameters);
  onStart?.(run.child);
  await eventually(() => run.stderr.includes('Enter the code') || run.child.exitCode !== null);
  if (run.child.exitCode === null) run.child.stdin.end(`${await server.codeFor(email)}\n`);
  return run.ended;
}

const request = (path, email, ...more) =>
  attend(
    ['request', path, '--name', 'Lee', '--email', email, '--server', server.url, ...more],
    email,
  );
const signing = (link, email, out, ...more) => [
  ...['sign', '--invite', link, '--email', email, '--accept-consent', '--out', out],
  ...more,
];
const sign = (link, email, ...more) =>
  attend(signing(link, email, join(newFolder(), 'signed.pdf'), ...more), email);
const refusal = (cause) => ({ status: 1, stderr: expect.stringMatching(cause) });

it('takes a lease from the sender to a finished file that age and pyHanko accept', async () => {
  const [landlord, tenant] = [newAddress(), newAddress()];
  const people = ['--to', `Landlord=Lee <${landlord}>`, '--to', `tenant=Tam <${tenant}>`];
  const made = await request(saved(lease, 'Flat 4.pdf'), landlord, ...people, '--json');
  expect(made).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\{.*\}\n$/) });
  const { link } = JSON.parse(made.stdout);
  expect(await sign(link, tenant)).toMatchObject(refusal('Lee signs before you'));
  expect(await sign(link, landlord)).toMatchObject(refusal(/Bank.*--fill/));
  expect(await sign(link, landlord, '--fill', 'Bank=B', '--fill', 'Phone=1')).toMatchObject(
    refusal('Phone'),
  );
  expect((await sign(link, landlord, '--fill', 'Bank=First Example')).stdout).toContain(
    'Not finished: 1 of 2 signatures. Waiting for Tam.',
  );
  const last = await sign(link, tenant, '--fill', 'Phone=555-0100');
  expect(last.stderr).toContain('Landlord, Bank: First Example');
  expect(last.stdout).toContain('Finished: 2 of 2 signatures. Vouched for by Tam.');

  const parts = join(newFolder(), 'parts');
  const fetched = await attend(['fetch', link, '--parts', parts, '--email', landlord], landlord);
  expect(fetched.stdout).toBe(
    'Saved: Flat 4.pdf\nFinished: 2 of 2 signatures. Vouched for by Tam, Lee.\n',
  );
  const path = join(scratch, 'Flat 4.pdf');
  const key = saved(link.split('#')[1], 'key.txt');
  const opened = readdirSync(parts)
    .sort()
    .map((name) =>
      execFileSync('age', ['-d', '-i', key, join(parts, name)], { maxBuffer: 2 ** 24 }),
    );
  const finished = readFileSync(path);
  expect(opened).toHaveLength(3);
  expect(Buffer.concat(opened).equals(finished)).toBe(true);
  expect(readFileSync(/^Signed: (.*)/m.exec(last.stdout)[1]).equals(finished)).toBe(true);
  expect(finished.subarray(0, lease.length).equals(lease)).toBe(true);
  expect(await textOf(path)).toContain('555-0100');
  await expectPyHankoAccepts(server.caFile, [path]);
  expect(server.run.stdout + server.run.stderr).not.toMatch(/AGE-SECRET|Flat 4|555-0100/);
});

it('says what is wrong with a link or a part, and leaves no file', async () => {
  const before = readdirSync(join(server.settings.DATA_DIR, 'files/v1'));
  const { link } = await sendCarried(server, 1);
  const [address, key] = link.split('#');
  const folder = newFolder();
  const fetchFrom = (text) => freesign(['fetch', text, '--out', join(folder, 'out.pdf')]);
  for (const [text, cause] of [
    [address, 'lacks the key'],
    [link.slice(0, -5), 'cut short'],
    [`${address.slice(0, -5)}#${key}`, 'whole of it'],
    [`${address}#${await generateX25519Identity()}`, 'does not open this document'],
  ])
    expect(await fetchFrom(text)).toMatchObject(refusal(cause));
  for (const name of readdirSync(join(server.settings.DATA_DIR, 'files/v1')))
    if (!before.includes(name))
      rmSync(join(server.settings.DATA_DIR, 'files/v1', name), { recursive: true });
  expect(await fetchFrom(link)).toMatchObject(refusal(/no longer has it.*send the document anew/));
  expect(readdirSync(folder)).toEqual([]);
});

it('can be run again after kill -9 at every step, and keeps the signature that counted', async () => {
  const { link, signers, token } = await sendCarried(server, 1);
  const [{ email }] = signers;
  let victim;
  const proxy = createServer((incoming, outgoing) => {
    const { method, headers, url } = incoming;
    const onward = forward(server.url + url, { method, headers }, (answer) => {
      if (url.endsWith(`/${victim.step}`)) victim.child.kill('SIGKILL');
      else outgoing.writeHead(answer.statusCode, answer.headers);
      if (outgoing.headersSent) answer.pipe(outgoing);
      else answer.resume();
    });
    incoming.pipe(onward);
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  const proxied = link.replace(server.url, `http://127.0.0.1:${proxy.address().port}`);
  const out = join(newFolder(), 'signed.pdf');
  try {
    for (const step of ['otp/verify', 'hold', 'sign', 'seal', 'pieces/0', 'part', 'finalize']) {
      const parameters = signing(proxied, email, out, '--fill', 'Phone=1');
      const killed = await attend(parameters, email, (child) => (victim = { child, step }));
      expect([step, killed.status, killed.stdout]).toEqual([step, null, '']);
      const { status } = await server.get(`/api/d/${token}`);
      expect(status).toBe(step === 'finalize' ? 'completed' : 'pending');
    }
  } finally {
    proxy.close().closeAllConnections();
  }
  expect(await sign(link, email)).toMatchObject(refusal(/signed this already.*freesign fetch/));
  expect((await freesign(['fetch', link, '--out', out])).stdout).toContain('Finished: 1 of 1');
});

it('declines only with the code, and then calls the file unfinished', async () => {
  const { link, signers } = await sendCarried(server, 1);
  expect(await sign(link, 'other@example.com')).toMatchObject(refusal('is not asked to sign'));
  expect((await sign(link, signers[0].email, '--decline', 'Too dear')).status).toBe(0);
  const { stdout } = await freesign(['fetch', link, '--out', join(newFolder(), 'out.pdf')]);
  expect(stdout).toContain('Not finished: 0 of 1 signatures. The request is declined.');
});

it("carries a PDF's user password, and never its owner's", async () => {
  const path = join(newFolder(), 'locked.pdf');
  execFileSync('qpdf', ['--encrypt', 'user', 'owner', '256', '--', saved(simplePdf()), path]);
  const [sender, signer] = [newAddress(), newAddress()];
  const send = (password) =>
    request(path, sender, '--to', `Tam <${signer}>`, '--password', password);
  expect(await send('owner')).toMatchObject(refusal('owner password, which is never sent'));
  const { stdout: link } = await send('user');
  expect((await sign(link, signer)).stdout).toContain('Finished: 1 of 1');
});

it("mails the link through the sender's own server", async () => {
  const mails = [];
  const smtp = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    disabledCommands: ['STARTTLS'],
    async onData(stream, { envelope }, done) {
      const text = Buffer.concat(await stream.toArray()).toString();
      mails.push({ to: envelope.rcptTo.map(({ address }) => address), text });
      done();
    },
  });
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
  const [sender, signer, copy] = [newAddress(), newAddress(), newAddress()];
  const flags = ['--to', `Tam <${signer}>`, '--cc', `Cam <${copy}>`, '--mail-via'];
  const url = `smtp://127.0.0.1:${smtp.server.address().port}`;
  const { stdout } = await request(saved(simplePdf()), sender, ...flags, url).finally(
    () => new Promise((closed) => smtp.close(closed)),
  );
  expect(mails.map(({ to }) => to)).toEqual([[signer, copy, sender]]);
  expect(mails[0].text.replaceAll('=\r\n', '')).toContain(stdout.trim());
  expect(await request(saved(simplePdf()), sender, ...flags, url)).toMatchObject(
    refusal('Nothing was sent'),
  );
});
