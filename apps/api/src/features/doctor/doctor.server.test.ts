// The tests are one deployment's story, and run in order.
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { doctor, finding } from '../../../../../test/support/doctor.ts';
import { startEventStoreDb } from '../../../../../test/support/eventstoredb.ts';
import { newFolder } from '../../../../../test/support/files.ts';
import { newSender } from '../../../../../test/support/requests.ts';
import { eventually, freesign, startServer } from '../../../../../test/support/server.ts';
import { startSmtp } from '../../../../../test/support/smtp.ts';
import { startCalendar, startService } from '../../../../../test/support/stand-ins.ts';
import { carry, ciphertext, upload } from '../../../../../test/support/uploads.ts';
import { cosignedAt, startWitness } from '../../../../../test/support/witnesses.ts';

let server, witness, closed;

const inData = (path) => join(server.settings.DATA_DIR, path);

beforeAll(async () => {
  witness = await startWitness();
  server = await startServer({ WITNESSES: witness.setting, FILES_MAX_MB: '1' });
  const sender = await newSender(server);
  await carry(sender, await upload([server], sender, ciphertext(1000)));
  await cosignedAt(server, 0, witness);
  const gone = await startService(() => 404);
  gone.stop();
  closed = new URL(gone.url).host;
});

it('makes nothing before the first start, and reports in words', async () => {
  const folder = newFolder();
  const { status, stdout } = await freesign(['doctor'], { DATA_DIR: join(folder, 'new') });
  expect(stdout).toMatch(/^WARN {2}Keys +There are no keys.*\n +Setting: DATA_DIR\n +To do: /m);
  expect(stdout).toMatch(/\n\nFound no failures and \d warnings?\.\n$/);
  expect([status, readdirSync(folder)]).toEqual([0, []]);
});

it('names every wrong setting at once, and tries no default in its place', async () => {
  const source = readdirSync('apps/api/src', { recursive: true })
    .filter((name) => /(?<!\.test)\.ts$/.test(name))
    .map((name) => readFileSync(`apps/api/src/${name}`, 'utf8'));
  const numbers = [...source.join().matchAll(/read\.integer\('(\w+)'/g)].map(([, name]) => name);
  const others = ['DATABASE_URL', 'SMTP_URL', 'SENDERS', 'WEBHOOK_ALLOW', 'WITNESSES', 'LOGO_FILE'];
  const names = [...new Set([...numbers, ...others, 'TRUSTED_LISTS', 'TRUST_PROXY'])];
  const wrong = Object.fromEntries(names.map((name) => [name, 'not right']));
  const { status, failing, of } = await doctor({
    ...wrong,
    DATA_DIR: server.settings.DATA_DIR,
    TSA_URL: `http://${closed}`,
  });
  expect([status, failing.map(({ setting }) => setting).sort()]).toEqual([1, names.sort()]);
  expect([of('Database'), of('Mail'), of('File store')]).toEqual([[], [], []]);
});

it('passes beside a running server, changes nothing, and mails only when asked', async () => {
  const [smtp, calendar] = [await startSmtp(), await startCalendar()];
  const settings = { ...server.settings, SMTP_URL: smtp.url, OTS_CALENDARS: calendar.url };
  const state = async () => [
    await server.sql("SELECT id FROM events WHERE stream NOT LIKE 'req%' ORDER BY position"),
    ...['keys.json', 'postgres/owner.pid'].map((path) => readFileSync(inData(path), 'utf8')),
    readdirSync(inData('files'), { recursive: true }),
  ];
  const before = await state();
  const { status, report, failing, findings } = await doctor({
    ...settings,
    PUBLIC_URL: server.url,
  });
  expect([failing, status, report]).toEqual([[], 0, { version: 1, ok: true }]);
  const passed = findings.filter(({ state }) => state === 'ok').map(({ service }) => service);
  expect(passed).toEqual(
    expect.arrayContaining([
      ...['Database', 'Event store', 'Keys', 'Signing CA', 'File store', 'Mail', 'Calendar'],
      ...['Witness', 'Public address'],
    ]),
  );
  expect([await state(), smtp.mails]).toEqual([before, []]);

  await doctor(settings, '--mail-to', 'ada@example.com');
  expect(smtp.mails).toMatchObject([{ recipients: ['ada@example.com'] }]);
});

it('gives each failing service its setting and a remedy, and shows no secret', async () => {
  const at = (scheme) => `${scheme}://ada:t0p%2Fsecret@${closed}`;
  const broken = {
    DATABASE_URL: at('postgres'),
    EVENTSTORE_URL: `${at('esdb')}?tls=false&maxDiscoverAttempts=1`,
    FILES_URL: `${at('http')}/files`,
    SMTP_URL: at('smtp'),
    TSA_URL: at('http'),
    OTS_CALENDARS: at('http'),
    BITCOIN_HEADERS_URL: at('http'),
    WITNESSES: `${witness.vkey}@${at('http')}`,
    OIDC_ISSUER: `http://${closed}`,
    TURNSTILE_VERIFY_URL: at('http'),
    PUBLIC_URL: `http://${closed}`,
  };
  const { status, failing, stdout, stderr } = await doctor({
    ...server.settings,
    ...broken,
    OIDC_CLIENT_ID: 'freesign',
    TURNSTILE_SITE_KEY: 'site',
    TURNSTILE_SECRET_KEY: 't0p-turnstile',
  });
  expect([status, failing.map(({ setting }) => setting)]).toEqual([1, Object.keys(broken)]);
  expect(failing.filter(({ remedy }) => !remedy)).toEqual([]);
  expect(stdout + stderr).not.toContain('t0p');
});

it('refuses an event store that the tables do not follow', async () => {
  const { url } = await startEventStoreDb();
  const { failing } = await doctor({ ...server.settings, EVENTSTORE_URL: url });
  expect(failing).toEqual([finding('fail', 'EVENTSTORE_URL', /the events are in PostgreSQL/)]);
});

it('starts a stopped database for a moment, and finds wrong keys and lost files', async () => {
  await server.stop();
  expect(server.run.stderr).not.toContain('"level":"warn"');
  const keys = readFileSync(inData('keys.json'), 'utf8');
  const others = JSON.stringify({ ...JSON.parse(keys), secret: 'a'.repeat(64) });
  writeFileSync(inData('keys.json'), others);
  rmSync(inData('files'), { recursive: true });

  const { failing } = await doctor(server.settings);
  expect(failing).toEqual([
    finding('fail', 'DATA_DIR', /keys of another deployment/, /^Restore the right file/),
    finding('fail', 'FILES_URL', /not there: 1 of the newest 1/),
  ]);
  expect(existsSync(inData('postgres/data/postmaster.pid'))).toBe(false);
  writeFileSync(inData('keys.json'), keys);
});

it('is ready in spite of a fault, and then warns of it', async () => {
  chmodSync(inData(''), 0o755);
  chmodSync(inData('keys.json'), 0o644);
  server = await startServer({
    ...server.settings,
    SMTP_URL: `smtp://ada:t0p-secret@${closed}`,
    FILES_URL: `http://ada:t0p-secret@${closed}/files`,
  });
  const warned = () =>
    server.run.stderr
      .split('\n')
      .filter((line) => line.includes('freesign doctor"'))
      .map((line) => JSON.parse(line).setting);
  await eventually(() => warned().length === 3);
  expect(warned().sort()).toEqual(['DATA_DIR', 'FILES_URL', 'SMTP_URL']);
  expect(server.run.stderr).not.toContain('t0p');
});

it.each([
  [['--mail-to', 'nobody'], /--mail-to needs one address/],
  [['--settings', 'missing.env'], /settings file cannot be read/],
])('tries nothing with %j', async (flags, message) => {
  const { status, stdout, stderr } = await freesign(['doctor', ...flags], server.settings);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
});
