import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { newDataDir } from '../../../../../test/support/data-dir.ts';
import { newFolder } from '../../../../../test/support/files.ts';
import { killRun } from '../../../../../test/support/kills/run.ts';
import { expectCleanAudit, finalized, logHolds } from '../../../../../test/support/load.ts';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { eventually, startServer } from '../../../../../test/support/server.ts';
import { EmbeddedPostgres } from '../../platform/database/embedded-postgres.ts';

const LAST_EVENTS = ['envelope.signed', 'envelope.sealed', 'envelope.finalized'];

async function startDatabase() {
  const postgres = new EmbeddedPostgres(newFolder());
  cleanUps.push(() => postgres.stop());
  return postgres.start();
}

it('keeps every promise when it and PostgreSQL are killed again and again under load', async () => {
  const plan = [
    ['server'],
    ['postgres', 'later server'],
    ['server', 'start'],
    ['server', 'postgres'],
  ];
  const result = await killRun({ kills: plan.length, plan, seed: 1 });
  expect(result).toMatchObject({ faults: [], killed: { server: 4, postgres: 2, start: 1 } });
  for (const count of ['interrupted', 'signatures', 'requests', 'webhooks', 'erasures']) {
    expect([count, result[count] > 0]).toEqual([count, true]);
  }
});

it('leaves embedded PostgreSQL to the last process that uses it', async () => {
  const DATA_DIR = await newDataDir();
  const command = new EmbeddedPostgres(DATA_DIR);
  const url = await command.start();
  const server = await startServer({ DATA_DIR });
  const since = () => server.sql('SELECT pg_postmaster_start_time()');
  const before = await since();
  await command.stop();
  expect([command.runningUrl(), await since()]).toEqual([url, before]);
  await server.stop('SIGTERM');
  expect(command.runningUrl()).toBeUndefined();
});

it('makes one seal, one finalize and one log of two processes, and spends each nonce once', async () => {
  const settings = {
    DATABASE_URL: await startDatabase(),
    DATA_DIR: newFolder(),
    PUBLIC_URL: 'http://localhost:8787',
  };
  const both = await Promise.all([startServer(settings), startServer(settings)]);
  const inTurn = (turn) => ({
    request: (...call) => both[++turn % 2].request(...call),
    get: (path) => both[++turn % 2].get(path),
    codeFor: (address) => both[turn % 2].codeFor(address),
  });
  const ceremony = async (_, i) => {
    const envelope = await Envelope.after('sign', inTurn(i));
    const [body, headers] = [{ signer_id: envelope.signerId }, envelope.headers('seal')];
    const replays = await Promise.all(
      [1, 2].map(() => outcome(envelope.post('seal', body, headers))),
    );
    expect(replays.filter((result) => result === '401 session_nonce_replayed')).toHaveLength(1);
    const seals = await Promise.all([1, 2, 3, 4].map(() => envelope.seal()));
    expect([...new Set(seals.map(({ body }) => body.cms_base64))]).toEqual([expect.any(String)]);
    const finals = await Promise.all([1, 2, 3].map(() => outcome(envelope.finalize())));
    expect(finals.sort()).toEqual(['200', '409 already_finalized', '409 already_finalized']);
    expect((await envelope.audit()).events.map(({ event_type }) => event_type).slice(-3)).toEqual(
      LAST_EVENTS,
    );
  };
  await Promise.all(Array.from({ length: 10 }, ceremony));
  await logHolds(both[0], 10);
  const [one, other] = await Promise.all(
    both.map((server) => server.get('/api/transparency/latest')),
  );
  expect(one).toEqual(other);
  await expectCleanAudit(settings);
});

it('answers 503 while the database is away or silent, and recovers by itself', async () => {
  const [url, sockets] = [new URL(await startDatabase()), new Set()];
  const { port } = url;
  let state = 'up';
  const relay = createServer((near) => {
    if (state === 'away') return near.destroy();
    const far = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.on('data', (bytes) => state === 'up' && to.write(bytes)));
      from.on('error', () => undefined).on('close', () => to.destroy());
    }
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  cleanUps.push(() => relay.close());
  url.port = relay.address().port;
  const server = await startServer({ DATABASE_URL: url.href });
  const waiting = await Envelope.after('sign', server);

  for (state of ['silent', 'away']) {
    if (state === 'away') for (const socket of sockets) socket.destroy();
    const paths = ['/readyz', `/api/receipts/${waiting.id}`, '/healthz', '/metrics'];
    const answers = [
      new Envelope(server).create(),
      waiting.seal(),
      ...paths.map((path) => server.request(path)),
    ];
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([
      503, 503, 503, 503, 200, 200,
    ]);
  }
  state = 'up';
  await eventually(async () => (await server.request('/readyz')).status === 200);
  expect([await outcome(waiting.seal()), await outcome(waiting.finalize())]).toEqual([
    '200',
    '200',
  ]);
  await finalized(server, 1);
  await logHolds(server, 2);
});
