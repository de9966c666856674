import { cpSync, existsSync, readFileSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { eventHash } from '@freesign/domain';
import { newFolder, saved } from '../../../../../test/support/files.ts';
import {
  answersAbout,
  expectCleanAudit,
  finalized,
  logHolds,
} from '../../../../../test/support/load.ts';
import { Envelope, randomHash } from '../../../../../test/support/protocol.ts';
import { newSender, takeTurn, tokenFor } from '../../../../../test/support/requests.ts';
import {
  eventually,
  freesign,
  startServer,
  useServer,
} from '../../../../../test/support/server.ts';
import { startSmtp } from '../../../../../test/support/smtp.ts';

const PUBLIC_URL = 'http://localhost:8787';
const server = useServer({ PUBLIC_URL, LOG_LEVEL: 'info' });
const run = (...parameters) => freesign(parameters, server.settings);

let envelopes, sender, request, token, answers;
const everything = async (from) => [
  await answersAbout(from, envelopes),
  (await from.request(request.path, { headers: { authorization: `Bearer ${sender.token}` } })).body,
];
beforeAll(async () => {
  envelopes = await finalized(server, 3);
  sender = await newSender(server);
  request = await sender.ask(1);
  await takeTurn(server, (token = await tokenFor(server, request.recipients[0])));
  await logHolds(server, 4);
  await eventually(
    async () =>
      (await server.sql('SELECT FROM requests WHERE due_mails = 0 AND expires_at IS NULL')).length,
  );
  answers = await everything(server);
});

it('finds tables that differ from the events, and rebuilds them to the same answers without signing or sending', async () => {
  await expectCleanAudit(server.settings);
  const [events, mails] = [await server.sql('SELECT id FROM events'), server.mails()];
  await server.sql(
    "UPDATE envelopes SET final_pdf_sha256 = 'x'; DELETE FROM log_nodes WHERE id = 1",
  );
  expect(await run('audit', '--all')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/table envelopes differs[^]*table log_nodes differs/),
  });
  await server.sql('DROP TABLE requests');
  expect((await run('rebuild')).status).toBe(0);
  expect(await everything(server)).toEqual(answers);
  expect([await server.sql('SELECT id FROM events'), server.mails()]).toEqual([events, mails]);
  await expectCleanAudit(server.settings);
});

/** As someone with the database's password would: the hash is recomputed, and the tables are made to agree. */
const reworded = (change) => (event) => {
  const data = JSON.parse(event.event_data_json);
  change(data);
  const edited = { ...event, event_data_json: JSON.stringify(data) };
  return { ...edited, event_hash: eventHash(edited) };
};

async function auditWithReplaced(type, change, keepsCiphertext = false) {
  const [{ position, body, sealed }] = await server.sql(
    'SELECT * FROM events WHERE body LIKE $1 ORDER BY position LIMIT 1',
    [`%"event_type":"${type}"%`],
  );
  const write = (...values) =>
    server.sql('UPDATE events SET body = $2, sealed = $3 WHERE position = $1', [
      position,
      ...values,
    ]);
  await server.sql('ALTER TABLE events DISABLE TRIGGER append_only');
  await write(JSON.stringify(await change(JSON.parse(body))), keepsCiphertext ? sealed : null);
  const result = await run('audit', '--all');
  await write(body, sealed);
  return result;
}

it.each([
  [
    'envelope.created',
    (event) => ({ ...event, ip_hash: randomHash() }),
    /Event 1 of env_\w+ breaks the chain \(hash_mismatch/,
  ],
  [
    'envelope.finalized',
    reworded((data) => (data.final_pdf_sha256 = randomHash())),
    /final signature does not hold[^]*Log entry \d is a repeat, or/,
  ],
  [
    'envelope.sealed',
    reworded((data) => (data.private_sha256 = randomHash())),
    /another encrypted part/,
  ],
  [
    'log.appended',
    reworded((data) => (data.head.root_hash = randomHash())),
    /does not follow from the entries/,
  ],
  [
    'log.head_signed',
    reworded((data) => (data.signed_tree_head.signature = 'z1')),
    /is not this log's/,
  ],
])('finds a changed %s', async (type, change, finding) => {
  const result = await auditWithReplaced(type, async (stored) => {
    if (!type.startsWith('envelope.')) return change(stored);
    // Without its key nobody can write an encrypted event, but anyone can put a plain one there.
    const { events } = (await server.request(`/api/envelopes/${stored.envelope_id}/audit`)).body;
    return change(events[stored.seq - 1]);
  });
  expect(result).toMatchObject({ status: 1, stdout: expect.stringMatching(finding) });
});

it('finds a change in the plain members of an encrypted event', async () => {
  const change = reworded((data) => (data.final_pdf_sha256 = randomHash()));
  expect(await auditWithReplaced('envelope.finalized', change, true)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Event 6 of env_\w+ cannot be read: Its record is damaged/),
  });
});

it('checks nothing, and makes nothing, where there is no deployment', async () => {
  const DATA_DIR = join(newFolder(), 'mistyped');
  expect(await freesign(['audit', '--all'], { DATA_DIR })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('DATA_DIR'),
  });
  expect(existsSync(DATA_DIR)).toBe(false);
});

it('restores a backup of a running server, keys included, and refuses what does not fit', async () => {
  const file = join(newFolder(), 'freesign.backup');
  expect((await run('backup', file)).status).toBe(0);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect((await run('backup', file)).stderr).toContain('exists already');

  const [text, target] = [readFileSync(file, 'utf8'), { PUBLIC_URL, DATA_DIR: newFolder() }];
  for (const [damaged, cause] of [
    [text.slice(0, text.lastIndexOf('{"sha256"')), 'is cut short'],
    [text.replace('envelope.signed', 'envelope.sighed'), 'is damaged'],
    [text.replace('"version":2', '"version":3'), 'newer FreeSign'],
    [text.replace(/,"keys":.*/, '}'), 'holds no keys'],
    [Buffer.from(`\ufeff${text}`, 'utf16le'), 'in UTF-8'],
  ])
    expect((await freesign(['restore', saved(damaged)], target)).stderr).toContain(cause);
  expect(existsSync(join(target.DATA_DIR, 'keys.json'))).toBe(false);

  const savedOnWindows = saved(`\ufeff${text.replaceAll('\n', '\r\n')}`);
  for (const path of [savedOnWindows, file])
    expect((await freesign(['restore', path], target)).status).toBe(0);
  const restored = await startServer(target);
  expect(await everything(restored)).toEqual(answers);
  await finalized(restored, 1);
  await logHolds(restored, 5);
  await expectCleanAudit(target);
  expect((await freesign(['restore', file], target)).stderr).toContain('Use an empty one');
});

it("does not start with another deployment's keys, nor with used keys and no events", async () => {
  const other = await startServer();
  await other.stop();
  const keys = join(other.settings.DATA_DIR, 'keys.json');
  const own = readFileSync(keys);
  cpSync(join(server.settings.DATA_DIR, 'keys.json'), keys);
  expect((await freesign(['serve'], other.settings)).stderr).toContain(
    'keys of another deployment',
  );

  const copy = { PORT: '0', DATA_DIR: dirname(saved(own, 'keys.json')) };
  expect((await freesign(['serve'], copy)).stderr).toContain('the event store is empty');
});

it('logs JSON lines with the request id, and nothing that unlocks anything', async () => {
  const id = (await server.request('/healthz')).headers.get('x-request-id');
  await server.request(`/sign/${token}`);
  await eventually(() => server.run.stderr.includes('"path":"/sign/*"'));
  const lines = server.run.stderr
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line));
  expect(lines).toContainEqual(
    expect.objectContaining({ request_id: id, path: '/healthz', status: 200 }),
  );
  const [{ id: envelopeId, email, code, hash, answers }] = envelopes;
  for (const secret of [
    envelopeId,
    email,
    `"${code}"`,
    hash,
    token,
    sender.token,
    answers.finalize.receipt_token,
  ])
    expect(server.run.stderr).not.toContain(secret);
});

it('counts backlogs and failures, removes old nonces and limits, and finishes a request before it stops', async () => {
  const smtp = await startSmtp();
  const nowhere = `${smtp.url.replace('smtp', 'http')}/`;
  const first = await startServer({
    SMTP_URL: smtp.url,
    TSA_URL: nowhere,
    TSA_TIMEOUT_SECONDS: '1',
    RATE_LIMITS: 'on',
  });
  const mailed = { ...first, codeFor: smtp.codeFor };
  const own = await newSender(mailed);
  expect((await (await Envelope.after('create', mailed)).otp()).status).toBe(502);
  smtp.isRefusing = true;
  await own.ask(1);
  await eventually(async () => /mail_failures_total [1-9]/.test(await first.get('/metrics')));
  expect((await first.get('/metrics')).split('\n')).toEqual(
    expect.arrayContaining([
      ...[
        'mail_backlog 1',
        'log_backlog 0',
        'tsa_failures_total 1',
        'calendar_failures_total 0',
      ].map((line) => `freesign_${line}`),
      'freesign_http_answers_total{status="502"} 1',
      expect.stringMatching(/^freesign_projection_lag_seconds [\d.]+$/),
    ]),
  );

  await first.sql(
    "INSERT INTO session_nonces VALUES ('old', now() - interval '1 hour'); INSERT INTO rate_limits VALUES ('old', '{}', now())",
  );
  const body = JSON.stringify({
    document_sha256: randomHash(),
    session_pubkey_jwk: new Envelope().session.jwk,
  });
  const socket = connect(new URL(first.url).port, '127.0.0.1');
  socket.write(
    `POST /api/envelopes HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n`,
  );
  await first.request('/healthz');
  const stopped = first.stop();
  await eventually(() =>
    first.request('/healthz').then(
      () => false,
      () => true,
    ),
  );
  socket.write(body);
  expect([Buffer.concat(await socket.toArray()).toString(), (await stopped).status]).toEqual([
    expect.stringMatching(/^HTTP\/1.1 200/),
    0,
  ]);

  const second = await startServer(first.settings);
  const keys = async () =>
    (await second.sql('SELECT key FROM session_nonces UNION SELECT bucket FROM rate_limits')).map(
      ({ key }) => key,
    );
  await eventually(async () => !(await keys()).includes('old'));
  expect((await keys()).length).toBeGreaterThan(4);
});
