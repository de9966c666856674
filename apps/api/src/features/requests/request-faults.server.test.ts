import { DataSource } from 'typeorm';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { newSender, takeTurn, tokenFor } from '../../../../../test/support/requests.ts';
import { eventually, startServer, useServer } from '../../../../../test/support/server.ts';
import { clockAt } from '../../../../../test/support/shifted-clock.js';
import { requestProjection } from './request.projection.ts';

const HOUR = 3_600_000;

const server = useServer();

/** Makes a stream's first event look as if a newer release had written it. */
const makeUnreadable = (stream) =>
  server.sql(`
    SET session_replication_role = replica;
    UPDATE events SET body = replace(body, '\\"v\\":1,', '\\"v\\":99,')
    WHERE stream = '${stream}' AND seq = 1;
    RESET session_replication_role`);

const firstTurnOf = async (request) =>
  takeTurn(server, await tokenFor(server, request.recipients[0]));

it('records a turn although the one before it keeps failing', async () => {
  const sender = await newSender(server);
  const stuck = await sender.ask(1);
  const later = await sender.ask(1);
  const statusOf = async ({ path }) => (await sender.call(path)).body.status;
  const blockTurns = (name, request) =>
    server.sql(`
      ALTER TABLE events ADD CONSTRAINT ${name}
      CHECK (stream <> '${request.request_id}' OR body NOT LIKE '%"turn.signed"%') NOT VALID`);
  await blockTurns('stuck', stuck);
  await blockTurns('later', later);
  await firstTurnOf(stuck);
  await firstTurnOf(later);
  await eventually(() => server.run.stderr.includes('A request was not told of a signature'));

  await server.sql('ALTER TABLE events DROP CONSTRAINT later');
  await eventually(async () => (await statusOf(later)) === 'completed');
  expect(await statusOf(stuck)).toBe('pending');
  await server.sql('ALTER TABLE events DROP CONSTRAINT stuck');
  await eventually(async () => (await statusOf(stuck)) === 'completed');
});

it('does not expire a request over a signature that was given in time', async () => {
  const before = await startServer({ REQUEST_TTL_SECONDS: String(HOUR / 1000) });
  const { email, ask } = await newSender(before);
  const signed = await ask(1);
  const unsigned = await ask(1, { title: 'Unsigned' });
  await before.sql(
    `ALTER TABLE events ADD CONSTRAINT stuck CHECK (body NOT LIKE '%"turn.signed"%') NOT VALID`,
  );
  await takeTurn(before, await tokenFor(before, signed.recipients[0]));
  await before.stop();

  const after = await startServer({ ...before.settings, ...clockAt(Date.now() + 2 * HOUR) });
  expect((await after.nextMail(email, /in time/)).subject).toBe('Expired: "Unsigned"');
  await after.sql('ALTER TABLE events DROP CONSTRAINT stuck');
  const sender = await newSender(after, email);
  await eventually(async () => (await sender.call(signed.path)).body.status === 'completed');
  expect((await sender.call(unsigned.path)).body.status).toBe('expired');
});

it("keeps no row for an envelope whose events come after its request's", async () => {
  const sender = await newSender(server);
  const request = await sender.ask(2);
  const envelope = await firstTurnOf(request);
  const ofRequest = (await sender.call(`${request.path}/audit`)).body.events;
  const ofEnvelope = (await envelope.audit()).events;
  const { entities, migrations } = requestProjection;
  const url = server.databaseUrl();
  const orm = await new DataSource({ type: 'postgres', url, entities }).initialize();
  const rowsAfter = (...batches) =>
    orm.transaction(async (manager) => {
      await manager.query('SET LOCAL search_path = pg_temp');
      const steps = migrations.map((Migration) => new Migration());
      for (const step of steps) await step.up(manager.queryRunner);
      for (const batch of batches) await requestProjection.apply(manager, batch);
      const rows = await manager.query('SELECT * FROM turn_envelopes');
      for (const step of steps.toReversed()) await step.down(manager.queryRunner);
      return rows;
    });
  try {
    expect(await rowsAfter(ofEnvelope)).toEqual([{ envelope_id: envelope.id, is_finalized: true }]);
    expect(await rowsAfter(ofEnvelope, ofRequest)).toEqual([]);
    expect(await rowsAfter(ofRequest, ofEnvelope)).toEqual([]);
    expect(await rowsAfter(ofEnvelope.slice(0, 1), ofRequest, ofEnvelope.slice(1))).toEqual([]);
  } finally {
    await orm.destroy();
  }
});

it("names an unreadable request in its sender's list, and shows the others", async () => {
  const sender = await newSender(server);
  const broken = await sender.ask(1);
  const sound = await sender.ask(1);
  expect((await sender.call('/api/requests')).body).not.toHaveProperty('unreadable_ids');
  await makeUnreadable(broken.request_id);
  expect((await sender.call(broken.path)).status).toBe(503);
  expect((await sender.call('/api/requests')).body).toMatchObject({
    requests: [{ request_id: sound.request_id }],
    unreadable_ids: [broken.request_id],
  });
});

it('finds a file by its hash although another claim to it is unreadable', async () => {
  const broken = await Envelope.after('finalize', server);
  const sound = await Envelope.after('seal', server);
  sound.finalHash = broken.finalHash;
  await sound.finalize();
  const body = {
    sha256: sound.finalHash,
    verification: { verification_code: broken.answers.sign.verification_code },
  };
  const lookUp = () => server.request('/api/verify/upload', { body });
  expect(await outcome(lookUp())).toBe('200');
  await makeUnreadable(broken.id);
  expect((await lookUp()).body).toMatchObject({
    verified: true,
    strategy: 'hash',
    record: { envelope_id: sound.id },
  });
  await makeUnreadable(sound.id);
  expect((await lookUp()).status).toBe(503);
});
