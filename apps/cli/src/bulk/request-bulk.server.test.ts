import { once } from 'node:events';
import { appendFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import papa from 'papaparse';
import { listOf, OFFER } from '../../../../test/support/bulk.ts';
import { newFolder, saved } from '../../../../test/support/files.ts';
import { newSender, withKey } from '../../../../test/support/requests.ts';
import { eventually, launch, newAddress, useServer } from '../../../../test/support/server.ts';
import { startSmtp } from '../../../../test/support/smtp.ts';

const server = useServer({
  RATE_LIMITS: 'on',
  OTP_COOLDOWN_SECONDS: '0',
  SENDER_LIMITS: 'few@example.com MAILS_PER_SENDER=2',
});

/** A sender with an API key, and a list of so many people. */
async function newRun(count: number, email?: string) {
  const sender = await withKey(server, await newSender(server, email));
  const addresses = Array.from({ length: count }, newAddress);
  const csv = saved(listOf(addresses), 'tenants.csv');
  const flags = ['request', saved(OFFER, 'offer.pdf'), '--name', 'Lee', '--csv', csv];
  const start = (url: string, ...more: string[]) =>
    launch([...flags, '--server', url, ...more], { FREESIGN_API_KEY: sender.token });
  const asked = async (): Promise<string[]> =>
    (await sender.call('/api/requests')).body.requests.map((r) => r.recipients[0].email).sort();
  const progress = join(dirname(csv), 'tenants.offer.progress');
  return { addresses: addresses.toSorted(), csv, flags, start, asked, progress };
}

const rowsOf = (text: string) =>
  papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true }).data;

/** Passes everything on, but shows `intercept` each answer first. It may swallow or replace one. */
async function startProxy(intercept: (path: string, outgoing) => boolean): Promise<string> {
  const proxy = createServer((incoming, outgoing) => {
    const { method, headers, url = '' } = incoming;
    const onward = forward(server.url + url, { method, headers }, (answer) => {
      if (intercept(`${method} ${url}`, outgoing)) answer.resume();
      else answer.pipe(outgoing.writeHead(answer.statusCode ?? 500, answer.headers));
    });
    incoming.pipe(onward.on('error', () => outgoing.destroy()));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  cleanUps.push(() => (proxy.closeAllConnections(), proxy.close()));
  return `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
}

it('shows every problem before it asks for a code, and then sends what was corrected', async () => {
  const { flags, csv } = await newRun(0);
  const email = newAddress();
  const out = join(newFolder(), 'links.csv');
  const command = [...flags, '--email', email, '--server', server.url, '--out', out];
  writeFileSync(
    csv,
    'name;email;Monthly rent\n=1+1;a@example.com;007\nB;b@example;1\nC;c@b.example;',
  );
  const refused = await launch(command).ended;
  expect(refused.status).toBe(1);
  expect(refused.stderr).toMatch(/Row 3: email "b@example".*\nRow 4: .*Monthly rent.*\n.*Nothing/);
  expect(server.mails().filter(({ to }) => to === email)).toEqual([]);

  const run = launch([...command, '--skip-problems']);
  run.child.stdin.end(`${await server.codeFor(email)}\n`);
  expect(await run.ended).toMatchObject({ status: 0, stdout: '' });
  expect(rowsOf(readFileSync(out, 'utf8'))).toMatchObject([
    { row: '2', name: "'=1+1", status: 'created', link: expect.stringContaining('#AGE-SECRET') },
    { row: '3', status: 'not_sent', link: '', problem: expect.stringContaining('not an email') },
    { row: '4', status: 'not_sent' },
  ]);
});

it('continues after kill -9 between a request and its answer, and mails each link once', async () => {
  const { start, addresses, asked, progress } = await newRun(4);
  const smtp = await startSmtp();
  let made = 0;
  const url = await startProxy((route) => route === 'POST /api/requests' && ++made === 2);
  const flags = ['--mail-via', smtp.url, '--json'];
  const first = start(url, ...flags);
  await eventually(() => made === 2);
  expect((await start(url, ...flags).ended).stderr).toContain('is sending this list');
  first.child.kill('SIGKILL');
  const before = (await first.ended).stdout;
  expect([before.split('\n').length - 1, (await asked()).length]).toEqual([1, 2]);
  appendFileSync(progress, '{"version":1,"id":"half a li');

  const { status, stdout } = await start(url, ...flags).ended;
  expect([status, stdout.startsWith(before), await asked()]).toEqual([0, true, addresses]);
  expect((await start(url, ...flags).ended).stdout).toBe(stdout);
  expect(smtp.mails.map(({ recipients }) => recipients[0]).sort()).toEqual(addresses);
  expect(statSync(progress).mode & 0o077).toBe(0);

  const { link } = JSON.parse(stdout.split('\n')[1]);
  const fetched = await launch(['fetch', link, '--out', join(newFolder(), 'a.pdf')]).ended;
  expect(fetched).toMatchObject({ status: 0, stdout: expect.stringContaining('Tenant 3') });
});

it('repeats a mail that surely failed, and one that may have gone out only when asked', async () => {
  const { start, addresses, asked, progress } = await newRun(2);
  const smtp = Object.assign(await startSmtp(), { isRefusing: true });
  const statuses = async (...more: string[]): Promise<unknown[]> => {
    const { status, stdout } = await start(server.url, '--mail-via', smtp.url, ...more).ended;
    return [status, ...rowsOf(stdout).map((row) => row.status), smtp.mails.length];
  };
  expect(await statuses()).toEqual([1, 'created', 'not_sent', 0]);
  smtp.isRefusing = false;
  expect(await statuses()).toEqual([0, 'mailed', 'mailed', 2]);
  // As if it had been killed before the mail server's last answer was recorded.
  writeFileSync(progress, readFileSync(progress, 'utf8').replace(/.*\n$/, ''));
  expect(await statuses()).toEqual([0, 'mailed', 'mail_unconfirmed', 2]);
  expect(await statuses('--mail-again')).toEqual([0, 'mailed', 'mailed', 3]);
  expect(await asked()).toEqual(addresses);
});

it('sends nothing past the limits or in a dry run, and waits out a short limit', async () => {
  const { start, asked } = await newRun(3, 'few@example.com');
  expect(await start(server.url).ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Row 4: You can ask only 2 more people today.*SENDER_LIMITS/),
  });
  expect(await start(server.url, '--dry-run', '--skip-problems').ended).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/2 requests[^]*Tenant 3 <.*> \| Monthly rent: 003/),
  });
  expect(await asked()).toEqual([]);

  let uploads = 0;
  const url = await startProxy((route, outgoing) => {
    if (route !== 'POST /api/uploads' || ++uploads !== 2) return false;
    const refusal = { error: 'rate_limited', message: 'Too often.', retry_after_seconds: 1 };
    return Boolean(outgoing.writeHead(429).end(JSON.stringify(refusal)));
  });
  const { status, stderr } = await start(url, '--skip-problems').ended;
  expect([status, stderr.includes('pause of 1 s'), (await asked()).length]).toEqual([0, true, 2]);
});

it('records the languages of the flags and the list, and mails each link in them', async () => {
  const sender = await withKey(server, await newSender(server));
  const [ada, bo, cy] = [newAddress(), newAddress(), newAddress()];
  const csv = saved(`name,email,Monthly rent,language\nAda,${ada},1,Italian\nBo,${bo},2,`, 'a.csv');
  const smtp = await startSmtp();
  const flags = [
    ...['request', saved(OFFER, 'offer.pdf'), '--name', 'Lee', '--csv', csv],
    ...['--cc', `Cy <${cy}>`, '--language', 'de', '--language', `${cy}=en`],
    ...['--server', server.url, '--mail-via', smtp.url],
  ];
  expect(await launch(flags, { FREESIGN_API_KEY: sender.token }).ended).toMatchObject({
    status: 0,
  });
  const { requests } = (await sender.call('/api/requests')).body;
  const languages = requests.map((r) => [
    r.title,
    r.sender.language,
    r.recipients[0].language,
    r.copies[0].language,
  ]);
  expect(languages.sort()).toEqual([
    ['Documento da firmare', 'de', 'it', 'en'],
    ['Dokument zur Unterschrift', 'de', undefined, 'en'],
  ]);
  const textTo = async (address: string): Promise<string> =>
    (await smtp.nextMail(address)).raw.replaceAll('=\r\n', '');
  expect(await textTo(ada)).toMatch(/Subject: Da firmare[^]*Lo apra qui[^]*Whoever has this link/);
  expect(await textTo(bo)).toMatch(/Subject: Bitte unterschreiben[^]*Whoever has this link/);
});
