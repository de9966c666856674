// The tests share one log, and run in order.
import { readVerifierKey } from '@freesign/crypto';
import { isCheckpointOf, readCheckpoint } from '@freesign/evidence';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { eventually, freesign, startServer } from '../../../../../test/support/server.ts';
import {
  cosignedAt,
  hasCosigned,
  metric,
  startWitness,
} from '../../../../../test/support/witnesses.ts';

let server, steady, moody;
let size = 0;

function sign(through = server) {
  size += 1;
  return Envelope.after('finalize', through);
}

const proofOf = (id) => server.request(`/api/transparency/entry/${id}/checkpoint`);
const operate = (...parameters) => freesign(parameters, server.settings);
const alarms = () => metric(server, 'witness_fork_alarms');

beforeAll(async () => {
  [steady, moody] = [await startWitness('steady.example'), await startWitness('moody.example')];
  const WITNESSES = `${moody.setting},${steady.setting}`;
  server = await startServer({ WITNESSES, WITNESS_INTERVAL_SECONDS: '1' });
});

it("publishes the log's root under its key, with each witness's cosignature", async () => {
  const envelope = await sign();
  const note = await cosignedAt(server, 1, steady, moody);
  const logKey = (await server.get('/checkpoint.vkey')).trim();
  expect(isCheckpointOf(readCheckpoint(note), readVerifierKey(logKey))).toBe(true);
  expect(readCheckpoint(note).rootHash).toBe(
    (await server.get('/api/transparency/latest')).root_hash,
  );
  expect(await server.get('/api/transparency/witnesses')).toEqual({
    witnesses: [moody, steady].map(({ name, vkey }) => ({ name, key: vkey })),
    log_keys: [logKey],
  });
  const proof = { note, log_key: logKey, leaf_index: 0, proof: [] };
  const { receipt_token } = envelope.answers.finalize;
  const bundle = await server.get(`/api/sign/${receipt_token}/documents/bundle`);
  expect([(await proofOf(1)).body, bundle.checkpoint]).toEqual([proof, proof]);
  expect(await Promise.all([0, 2, 'x'].map((id) => outcome(proofOf(id))))).toEqual([
    '404 checkpoint_not_found',
    '404 checkpoint_not_found',
    '400 invalid_id',
  ]);
});

it('waits for no slow witness, and gives an entry the checkpoint that most have cosigned', async () => {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  moody.answer = (...call) => released.then(() => moody.honestly(...call));
  await sign();
  expect(hasCosigned(readCheckpoint(await cosignedAt(server, 2, steady)), moody)).toBe(false);
  await sign();
  await cosignedAt(server, 3, steady);
  expect(await metric(server, 'witness_lag_entries', moody)).toBe(2);
  expect(await metric(server, 'witness_lag_entries', steady)).toBe(0);
  const sizes = [1, 2].map(async (id) => readCheckpoint((await proofOf(id)).body.note).size);
  expect(await Promise.all(sizes)).toEqual([1, 3]);
  release();
  await cosignedAt(server, 3, steady, moody);
});

it('counts a wrong answer, stores nothing of it, and finds its place again', async () => {
  // It moves on, but answers with its cosignature of another checkpoint.
  const { line } = readCheckpoint(await server.get('/checkpoint')).signatures.find(
    ({ name }) => name === moody.name,
  );
  moody.answer = (...call) => (moody.honestly(...call), line);
  await sign();
  await eventually(async () => (await metric(server, 'witness_failures_total', moody)) > 0);
  expect(await cosignedAt(server, 4, steady)).not.toContain(moody.name);
  expect(server.run.stderr).toContain('Its cosignature does not fit the checkpoint.');
  moody.answer = moody.honestly;
  await cosignedAt(server, 4, steady, moody);
  expect([await alarms(), await metric(server, 'witness_failures_total', steady)]).toEqual([0, 0]);
});

it('sends nothing for a rebuild', async () => {
  const before = [await server.get('/checkpoint'), steady.calls.length];
  expect((await operate('rebuild')).status).toBe(0);
  expect([await server.get('/checkpoint'), steady.calls.length]).toEqual(before);
});

it('has one key for several processes, and only one of them asks in a round', async () => {
  const calls = steady.calls.length;
  const other = await startServer({ ...server.settings, DATABASE_URL: server.databaseUrl() });
  expect(await other.get('/checkpoint.vkey')).toBe(await server.get('/checkpoint.vkey'));
  await eventually(() => steady.calls.length === calls + 1);
  for (const through of [other, server]) {
    await sign(through);
    await cosignedAt(through, size, steady, moody);
  }
  // One for the start and one for each entry, and one to spare for a round that ran over.
  expect(steady.calls.length - calls).toBeLessThanOrEqual(4);
  expect(await alarms()).toBe(0);
  await other.stop();
});

it('keeps an alarm until the operator ends it, even if the witness cosigns again', async () => {
  moody.answer = () => 422;
  await sign();
  await eventually(alarms);
  moody.answer = moody.honestly;
  await cosignedAt(server, size, steady, moody);
  expect(await operate('witnesses')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('ALARM: The witness moody.example refused the log as a fork'),
    stderr: expect.stringContaining('--new-origin'),
  });
  expect((await operate('witnesses', '--dismiss', steady.name)).status).toBe(2);
  expect((await operate('witnesses', '--dismiss', moody.name)).status).toBe(0);
  expect(await alarms()).toBe(0);
});

it('goes on publishing while every witness is away', async () => {
  steady.stop();
  moody.stop();
  await sign();
  expect(readCheckpoint(await cosignedAt(server, size)).signatures).toHaveLength(1);
  expect(await outcome(proofOf(size))).toBe('404 checkpoint_not_found');
});
