import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { eventHash } from '@freesign/domain';
import { newFolder } from '../support/files.ts';
import { Envelope, outcome } from '../support/protocol.ts';
import { newSender, takeTurn, tokenFor } from '../support/requests.ts';
import { eventually, freesign, startServer } from '../support/server.ts';

let planted = 0;

/** Appends a well-chained event behind the server's back, and returns its id. */
async function plant(server, stream, event_type, data, toBody = JSON.stringify) {
  const query = 'SELECT body FROM events WHERE stream = $1 ORDER BY seq DESC LIMIT 1';
  const last = JSON.parse((await server.sql(query, [stream]))[0].body);
  const event = {
    ...last,
    id: `evt_${String(++planted).padStart(32, '0')}`,
    seq: last.seq + 1,
    prev_event_hash: last.event_hash,
    event_type,
    event_data_json: JSON.stringify({ at: last.created_at, ...data }),
  };
  const body = toBody({ ...event, event_hash: eventHash(event) });
  const append = 'SELECT append_records($1, $2, $3, $4, $5, $6)';
  await server.sql(append, [[true], [stream], [event.seq], [event.id], [body], [null]]);
  return event.id;
}

const metric = async (server, name) =>
  Number(new RegExp(`^freesign_${name} (.*)`, 'm').exec(await server.get('/metrics'))[1]);

const isLogged = async (server, { finalHash }) =>
  (await server.request(`/api/transparency/hash/${finalHash}`)).status === 200;

async function versionsInLog(server) {
  const rows = await server.sql("SELECT body FROM events WHERE stream = 'log'");
  return rows.map(({ body }) => JSON.parse(JSON.parse(body).event_data_json).v);
}

/** Today's build, but writing and reading events of version 2. */
function newerCommand() {
  const folder = newFolder();
  cpSync('dist', join(folder, 'dist'), { recursive: true });
  for (const name of ['node_modules', 'apps', 'package.json']) {
    symlinkSync(resolve(name), join(folder, name));
  }
  for (const name of readdirSync('dist').filter((each) => each.endsWith('.js'))) {
    const path = join(folder, 'dist', name);
    const code = readFileSync(path, 'utf8');
    writeFileSync(path, code.replace(/(EVENT_VERSION = )(\d+)/, '$1$2 + 1'));
  }
  return join(folder, 'dist/freesign.js');
}

it('stops only the streams whose events it cannot read, and names those events', async () => {
  const server = await startServer();
  const sender = await newSender(server);
  const [odd, sound] = [await sender.ask(1), await sender.ask(1)];
  await eventually(async () => (await metric(server, 'mail_backlog')) === 0);
  await tokenFor(server, odd.recipients[0]);
  const token = await tokenFor(server, sound.recipients[0]);
  await eventually(async () => (await sender.call(odd.path)).body.recipients[0].mail === null);
  const [newer, hollow, torn] = await Promise.all(
    [1, 2, 3].map(() => Envelope.after('finalize', server)),
  );
  const events = [
    await plant(server, newer.id, 'anchor.updated', { v: 99 }),
    await plant(server, hollow.id, 'anchor.updated', { v: 1 }),
    await plant(server, odd.request_id, 'request.teleported', { v: 1, mail_id: 1 }),
  ];
  await plant(server, torn.id, 'anchor.updated', { v: 1 }, () => '{"id": "ev');

  const get = (path) => outcome(server.request(path));
  expect(await get(`/api/receipts/${newer.id}`)).toBe('503 event_version_unknown');
  expect(await get(`/api/envelopes/${newer.id}/audit`)).toBe('503 event_version_unknown');
  expect(await get(`/api/verify?document_sha256=${newer.hash}`)).toBe('503 event_version_unknown');
  expect(await get(`/api/receipts/${hollow.id}`)).toBe('503 event_unreadable');
  expect(await get(`/api/receipts/${torn.id}`)).toBe('503 event_unreadable');
  expect(await outcome(sender.call(odd.path))).toBe('503 event_version_unknown');
  expect((await sender.call('/api/requests')).body).toMatchObject({
    requests: [{ request_id: sound.request_id }],
    unreadable_ids: [odd.request_id],
  });

  expect(await get('/readyz')).toBe('200');
  const turn = await takeTurn(server, token);
  await server.nextMail(sender.email, /Everyone has signed/);
  await eventually(() => isLogged(server, turn));
  expect(await metric(server, 'stalled_streams')).toBe(4);
  expect(await metric(server, 'unreadable_events_total')).toBe(4);
  for (const id of events) expect(server.run.stderr).toContain(id);
  expect(server.run.stderr).not.toContain(newer.id);

  const rebuilt = await freesign(['rebuild'], server.settings);
  expect(rebuilt.status).toBe(1);
  for (const name of [...events, newer.id, torn.id]) {
    expect(rebuilt.stdout + rebuilt.stderr).toContain(name);
  }
  expect(await get(`/api/receipts/${turn.id}`)).toBe('200');
  expect(await get(`/api/receipts/${newer.id}`)).toBe('503 event_version_unknown');
});

it('keeps mail and the log going while an older process shares the tables', async () => {
  const older = await startServer();
  const shared = { DATABASE_URL: older.databaseUrl(), DATA_DIR: older.settings.DATA_DIR };
  const command = newerCommand();
  const newer = await startServer(shared, command);
  const sender = await newSender(newer);
  const signed = [];
  for (let round = 0; round < 3; round++) {
    signed.push(await Envelope.after('finalize', newer), await Envelope.after('finalize', older));
    const { recipients } = await sender.ask(1);
    signed.push(await takeTurn(newer, await tokenFor(newer, recipients[0])));
    await newer.nextMail(sender.email, /Everyone has signed/);
  }
  // Both race to write the log, and what follows needs the newer one to have won once. Fetching a
  // bundle makes it try at once.
  while (!(await versionsInLog(older)).includes(2)) {
    const envelope = await Envelope.after('finalize', newer);
    await newer.get(`/api/sign/${envelope.answers.finalize.receipt_token}/documents/bundle`);
    signed.push(envelope);
  }
  for (const envelope of signed) await eventually(() => isLogged(newer, envelope));
  expect((await newer.get('/api/transparency/latest')).tree_size).toBe(signed.length);

  // The older one replays everything and stalls, out of order with the log. The newer one resumes.
  await newer.stop();
  expect((await freesign(['rebuild'], shared)).status).toBe(1);
  expect(await metric(older, 'stalled_streams')).toBeGreaterThan(6);
  const waiting = await Envelope.after('finalize', older);
  await eventually(async () => (await metric(older, 'log_backlog')) > 0);
  expect(await outcome(older.request('/api/transparency/latest'))).toMatch(/^503/);

  const upgraded = await startServer(shared, command);
  await eventually(() => isLogged(upgraded, waiting));
  await eventually(async () => (await metric(upgraded, 'stalled_streams')) === 0);
  await eventually(async () => (await metric(upgraded, 'log_backlog')) === 0);
  expect((await upgraded.get('/api/transparency/latest')).tree_size).toBe(signed.length + 1);
  expect(await upgraded.sql('SELECT * FROM turn_envelopes')).toEqual([]);
});

it('limits look-ups by hash and by id', async () => {
  const server = await startServer({ RATE_LIMITS: 'on' });
  const { id, hash } = await Envelope.after('create', server);
  const paths = [
    `/api/verify?document_sha256=${hash}`,
    `/api/receipts/${id}`,
    `/api/envelopes/${id}/audit`,
  ];
  const round = () => Promise.all(paths.map((path) => outcome(server.request(path))));
  for (let i = 0; i < 100; i++) expect(await round()).toEqual(['200', '200', '200']);
  expect(await round()).toEqual(Array(3).fill('429 rate_limited'));
});
