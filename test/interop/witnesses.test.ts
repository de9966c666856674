// The real litewitness. The tests are one story, and run in order.
import { join } from 'node:path';
import { fromHex, verifyInclusion } from '@freesign/crypto';
import { leafOf } from '@freesign/domain';
import { readCheckpoint } from '@freesign/evidence';
import { newDataDir } from '../support/data-dir.ts';
import { doctor, finding } from '../support/doctor.ts';
import { newFolder } from '../support/files.ts';
import { startLitewitness } from '../support/litewitness.ts';
import { noteJudge } from '../support/note-judge.ts';
import { Envelope } from '../support/protocol.ts';
import { eventually, freesign, startServer } from '../support/server.ts';
import { cosignedAt, hasCosigned, metric } from '../support/witnesses.ts';

let witness, server, logKey, first, backup, beforeStart;

const sign = () => Envelope.after('finalize', server);
const operate = (...parameters) => freesign(parameters, server.settings);
const alarms = () => metric(server, 'witness_fork_alarms');
const bundleOf = ({ answers }) =>
  server.get(`/api/sign/${answers.finalize.receipt_token}/documents/bundle`);

async function expectWitnessed(envelope) {
  const { checkpoint } = await bundleOf(envelope);
  const note = readCheckpoint(checkpoint.note);
  const [leaf, path] = [leafOf(envelope.finalHash), checkpoint.proof.map(fromHex)];
  expect(hasCosigned(note, witness)).toBe(true);
  expect(
    verifyInclusion(checkpoint.leaf_index, note.size, leaf, path, fromHex(note.rootHash)),
  ).toBe(true);
  return checkpoint;
}

beforeAll(async () => {
  witness = await startLitewitness();
  server = await startServer({ WITNESSES: witness.setting, WITNESS_INTERVAL_SECONDS: '1' });
  logKey = await server.get('/checkpoint.vkey');
});

it('says what to do while the witness does not know the log, and raises no alarm', async () => {
  await eventually(() => server.run.stderr.includes('give its operator the key'));
  expect(await alarms()).toBe(0);
  expect((await doctor(server.settings)).failing).toEqual([
    finding('fail', 'WITNESSES', /HTTP 40[34]/, /give its operator the key/),
  ]);
  await witness.addLog(logKey);
  await cosignedAt(server, 0, witness);
});

it('is cosigned as it grows, across restarts of the witness and of the server', async () => {
  first = await sign();
  await cosignedAt(server, 1, witness);
  backup = join(newFolder(), 'old.backup');
  expect((await operate('backup', backup)).status).toBe(0);

  await witness.stop();
  const meanwhile = await Promise.all([sign(), sign()]);
  expect(await bundleOf(meanwhile[0])).not.toHaveProperty('checkpoint');
  await server.stop();
  expect((await operate('rotate-key', 'log')).status).toBe(0);
  await witness.start();
  server = await startServer(server.settings);

  expect(await server.get('/checkpoint.vkey')).toBe(logKey);
  const notes = [await cosignedAt(server, 3, witness)];
  const { root_hash } = await server.get('/api/transparency/latest');
  const root = Buffer.from(root_hash, 'hex').toString('base64');
  const origin = logKey.split('+')[0];
  expect(await noteJudge({ logKey: logKey.trim(), notes })).toEqual([
    { origin, size: 3, root, signers: [origin] },
  ]);
  expect((await doctor(server.settings)).of('Witness')).toEqual([finding('ok', '', /size 3/)]);
  expect(await witness.sizeOf(logKey)).toBe(3);
  for (const envelope of [first, ...meanwhile]) await expectWitnessed(envelope);
});

describe('a log that goes on from an old backup', () => {
  beforeAll(async () => {
    await server.stop();
    const settings = { ...server.settings, DATA_DIR: await newDataDir() };
    expect((await freesign(['restore', backup], settings)).status).toBe(0);
    beforeStart = await doctor(settings);
    server = await startServer(settings);
  });

  it('is found by the doctor before a server starts on it', async () => {
    expect(beforeStart.failing).toEqual([finding('fail', 'WITNESSES', /size 3.*old backup/)]);
    expect(await witness.sizeOf(logKey)).toBe(3);
  });

  it('raises the alarm at the start, before anyone signs', async () => {
    await eventually(() => /"level":"error".*shorter.*FORK ALARM/.test(server.run.stderr));
    expect([await alarms(), await server.get('/checkpoint.vkey')]).toEqual([1, logKey]);
    expect(await operate('audit', '--all')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('BROKEN: The witness witness.example refused the log'),
    });
  });

  it('still signs, and is refused again once it is longer than the lost one', async () => {
    const later = await Promise.all([sign(), sign(), sign()]);
    await eventually(async () => (await server.get('/api/transparency/latest')).tree_size === 4);
    await server.stop();
    expect((await operate('witnesses', '--dismiss', witness.name)).status).toBe(0);
    server = await startServer(server.settings);

    await eventually(() => /does not begin with.*size 3.*FORK ALARM/.test(server.run.stderr));
    expect(await witness.sizeOf(logKey)).toBe(3);
    expect(await bundleOf(later[0])).not.toHaveProperty('checkpoint');
  });

  it('is cosigned again under a new origin, with no restart', async () => {
    expect(await operate('witnesses', '--new-origin')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('add --yes'),
    });
    const { status, stdout } = await operate('witnesses', '--new-origin', '--yes');
    const newKey = /^Log key: (.*)/.exec(stdout)[1];
    expect([status, await alarms()]).toEqual([0, 0]);
    expect((await server.get('/api/transparency/witnesses')).log_keys).toEqual([
      logKey.trim(),
      newKey,
    ]);
    expect((await expectWitnessed(first)).log_key).toBe(logKey.trim());

    await witness.addLog(newKey);
    await cosignedAt(server, 4, witness);
    expect((await expectWitnessed(first)).log_key).toBe(newKey);
    expect((await operate('audit', '--all')).stdout).toMatch(/^VALID/);
  });
});
