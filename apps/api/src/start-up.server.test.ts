import { existsSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder, saved } from '../../../test/support/files.ts';
import { Envelope } from '../../../test/support/protocol.ts';
import { eventually, freesign, startServer } from '../../../test/support/server.ts';

it.each([
  [{ PORT: 'eighty' }, 'PORT'],
  [{ PUBLIC_URL: 'https://example.com/path' }, 'PUBLIC_URL'],
  [{ PUBLIC_URL: 'https://example.com' }, 'SMTP_URL'],
  [{ HOST: '0.0.0.0', SMTP_URL: 'smtp://127.0.0.1', RATE_LIMITS: 'off' }, 'RATE_LIMITS'],
  [{ DATABASE_URL: 'mysql://secret@127.0.0.1' }, 'DATABASE_URL'],
  [{ TRUST_PROXY: 'everyone' }, 'TRUST_PROXY'],
  // These two are read by providers, while Nest builds the application.
  [{ TURNSTILE_SITE_KEY: 'site' }, 'TURNSTILE_SITE_KEY'],
  [{ SIGNING_CA_KEY_FILE: 'missing.pem' }, 'SIGNING_CA_KEY_FILE'],
])('does not start with %j, and names %s', async (settings, name) => {
  const { status, stderr } = await freesign(['serve'], {
    PORT: '0',
    DATA_DIR: newFolder(),
    ...settings,
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(new RegExp(`^freesign: ${name} (?!.*secret).*\\n$`)),
  ]);
});

it('stops everything on Ctrl-C, keeps its keys and records, and never makes keys anew', async () => {
  const first = await startServer({ DATA_DIR: newFolder() });
  const { DATA_DIR } = first.settings;
  const keys = join(DATA_DIR, 'keys.json');
  const { id } = await Envelope.after('finalize', first);
  const receipts = await first.get(`/api/receipts/${id}`);
  expect(statSync(keys).mode & 0o777).toBe(0o600);
  expect((await freesign(['serve'], { DATA_DIR, PORT: new URL(first.url).port })).stderr).toMatch(
    /PORT \d+ is in use/,
  );
  expect((await first.stop('SIGINT')).status).toBe(0);
  expect(existsSync(join(DATA_DIR, 'postgres/data/postmaster.pid'))).toBe(false);

  renameSync(keys, `${keys}.away`);
  expect((await freesign(['serve'], first.settings)).stderr).toMatch(/keys.json, are missing/);
  renameSync(`${keys}.away`, keys);

  const second = await startServer(first.settings);
  expect(await second.get(`/api/receipts/${id}`)).toEqual(receipts);
  expect(readFileSync(second.caFile)).toEqual(readFileSync(first.caFile));
});

it('outlives errors that nothing catches, and serves its first pages at once', async () => {
  const faulty = saved(
    `process.on('SIGUSR2', () => {
      Promise.reject(new Error('Rejected for ada@example.com'));
      throw new Error('Thrown');
    });`,
    'faulty.mjs',
  );
  const server = await startServer({ NODE_OPTIONS: `--import=${faulty}` });
  server.run.child.kill('SIGUSR2');
  await eventually(() =>
    ['Rejected for', 'Thrown'].every((text) => server.run.stderr.includes(text)),
  );
  expect(server.run.stderr).not.toContain('ada@example.com');
  const answers = await Promise.all(
    ['/', '/verify', '/readyz'].map((path) => server.request(path)),
  );
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
  expect((await server.stop()).status).toBe(0);
});
