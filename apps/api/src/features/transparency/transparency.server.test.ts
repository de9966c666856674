import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromHex, verifyConsistency } from '@freesign/crypto';
import { inclusionFault } from '@freesign/evidence';
import { newFolder } from '../../../../../test/support/files.ts';
import { Envelope, outcome, randomHash } from '../../../../../test/support/protocol.ts';
import {
  eventually,
  freesign,
  startServer,
  useServer,
} from '../../../../../test/support/server.ts';
import { startService } from '../../../../../test/support/stand-ins.ts';

const server = useServer();
const get = (path) => server.get(`/api/transparency/${path}`);
const caughtUp = () =>
  eventually(async () =>
    [await get('latest')].find(({ backlog, tree_size }) => backlog === 0 && tree_size),
  );

let envelopes;
beforeAll(async () => {
  expect(await get('latest')).toMatchObject({ tree_size: 0, signed_tree_head: null });
  envelopes = await Promise.all(
    Array.from({ length: 7 }, () => Envelope.after('finalize', server)),
  );
  await eventually(async () => (await get('latest')).tree_size === 7);
});

it('proves each entry, and each size the start of each larger one', async () => {
  for (const { finalHash, answers } of envelopes) {
    const entry = await get(`hash/${finalHash}`);
    expect(entry).toMatchObject({
      document_hash: finalHash,
      verification_code: answers.finalize.verification_code,
    });
    for (const proof of [entry, await get(`entry/${entry.id}?tree_size=7`)])
      expect(await inclusionFault(proof, finalHash)).toBeUndefined();
  }
  for (let from = 1; from <= 7; from++) {
    const { from_root_hash, proof } = await get(`consistency?from=${from}`);
    expect(
      verifyConsistency(
        from,
        7,
        fromHex(from_root_hash),
        fromHex((await get('latest')).root_hash),
        proof.map(fromHex),
      ),
    ).toBe(true);
  }
  const outcomes = [
    'entry/0',
    'entry/8',
    'entry/x',
    `hash/${randomHash()}`,
    'consistency?from=3&to=8',
    'leaves?count=1001',
  ].map((path) => outcome(server.request(`/api/transparency/${path}`)));
  expect(await Promise.all(outcomes)).toEqual([
    '404 entry_not_found',
    '404 entry_not_found',
    '400 invalid_id',
    '404 entry_not_found',
    '400 invalid_tree_size',
    '400 invalid_range',
  ]);
});

it('gives whoever walks all of it nothing that leads to a person or an envelope', async () => {
  const pages = [await get('leaves?count=4'), await get('leaves?start=5')];
  expect(pages.map(({ leaves, next_start }) => [leaves.length, next_start])).toEqual([
    [4, 5],
    [3, null],
  ]);
  const paths = [
    'latest',
    'keys',
    'did.json',
    ...envelopes.flatMap((_, i) => [`entry/${i + 1}`, `consistency?from=${i + 1}`]),
  ];
  const all = JSON.stringify([pages, await Promise.all(paths.map(get))]);
  expect(all).not.toMatch(/env_|sf_|sig_|Test Signer|example\.com|127\.0\.0\.1/);
  for (const hash of new Set(all.match(/[0-9a-f]{64}/g))) {
    expect([
      (await server.get(`/api/verify?document_sha256=${hash}`)).matches,
      (await get(`hash/${hash}`)).error,
    ]).toEqual([[], 'entry_not_found']);
  }
});

it('lets signing go on while it is stuck, shows the backlog, and makes it up, a head that was never signed too', async () => {
  for (const type of ['log.appended', 'log.head_signed']) {
    const { tree_size } = await caughtUp();
    await server.sql(
      `ALTER TABLE events ADD CONSTRAINT stuck CHECK (body NOT LIKE '%"${type}"%') NOT VALID`,
    );
    const { answers, finalHash } = await Envelope.after('finalize', server, {
      finalHash: envelopes[0].finalHash,
    });
    expect(
      (await server.get(`/api/sign/${answers.finalize.receipt_token}/documents/bundle`))
        .transparency,
    ).toBeNull();
    expect(await get('latest')).toMatchObject({
      tree_size,
      ...(type === 'log.appended' && { backlog: 1 }),
    });
    await server.sql('ALTER TABLE events DROP CONSTRAINT stuck');
    await eventually(async () => (await get('latest')).tree_size === tree_size + 1);
    expect((await get(`hash/${finalHash}`)).verification_code).toBe(
      envelopes[0].answers.finalize.verification_code,
    );
  }
});

it('is watched by `audit --log`, which fails on a rollback or a fork and keeps its evidence', async () => {
  const relay = await startService((path) => server.get(path));
  const state = join(newFolder(), 'state.json');
  const audit = () => freesign(['audit', '--log', '--server', relay.url, '--state', state]);
  const old = await caughtUp();
  expect((await audit()).status).toBe(0);
  await Envelope.after('finalize', server);
  await eventually(async () => (await get('latest')).tree_size > old.tree_size);
  expect(await audit()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`continues the ${old.tree_size}`),
  });

  relay.answer = (path) => (path.endsWith('latest') ? old : server.get(path));
  expect(await audit()).toMatchObject({ status: 1, stderr: expect.stringContaining('ROLLBACK') });

  // The same keys over other entries.
  const DATA_DIR = newFolder();
  const keys = JSON.parse(readFileSync(join(server.settings.DATA_DIR, 'keys.json'), 'utf8'));
  writeFileSync(join(DATA_DIR, 'keys.json'), JSON.stringify({ ...keys, used: false }));
  const twin = await startServer({ DATA_DIR });
  relay.answer = (path) => twin.get(path);
  for (const size of [old.tree_size + 1, old.tree_size + 2]) {
    await Promise.all(
      Array.from({ length: size - (await twin.get('/api/transparency/latest')).tree_size }, () =>
        Envelope.after('finalize', twin),
      ),
    );
    await eventually(async () => (await twin.get('/api/transparency/latest')).tree_size === size);
    expect(await audit()).toMatchObject({ status: 1, stderr: expect.stringContaining('FORK') });
  }
});

it('limits each route by the minute', async () => {
  const limited = await startServer({ RATE_LIMITS: 'on' });
  const passed = async (path, body) =>
    (await Promise.all(Array.from({ length: 35 }, () => limited.request(path, { body })))).filter(
      ({ status }) => status !== 429,
    ).length;
  for (const path of ['latest', 'keys', 'did.json', 'entry/1', `hash/${randomHash()}`])
    expect(await passed(`/api/transparency/${path}`)).toBe(30);
  expect([
    await passed('/api/verify/sf_abcdefgh'),
    await passed('/api/verify/upload', { sha256: randomHash() }),
  ]).toEqual([30, 10]);
});
