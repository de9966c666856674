import { expectCleanAudit } from '../../../../../test/support/load.ts';
import { Envelope, outcome, randomHash } from '../../../../../test/support/protocol.ts';
import { freesign, useServer } from '../../../../../test/support/server.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { Storage } from '../../platform/storage.ts';
import { PROJECTIONS } from '../../projections.ts';

const server = useServer();
let storage;
beforeAll(async () => {
  const { DATA_DIR } = server.settings;
  const settings = new Settings({ DATA_DIR, DATABASE_URL: server.databaseUrl() });
  storage = await Storage.open(settings, PROJECTIONS);
  cleanUps.push(() => storage.close());
});

/** From another process than the server's, which remembers the envelope. */
async function erase({ email }) {
  for (const { stream, owner } of await storage.dataKeys.find(email)) {
    await storage.erasures.erase(stream, [owner], 'request');
  }
}

async function cosigner({ id, hash, session }, name) {
  const second = new Envelope(server, { id, hash, session, name });
  for (const step of ['otp', 'verify', 'sign']) expect(await outcome(second[step]())).toBe('200');
  return second;
}

const receiptsOf = ({ id }) => server.request(`/api/receipts/${id}`);
const matchesOf = (hash) => server.request(`/api/verify?document_sha256=${hash}`);

it('keeps nothing of who signed in any table, with two keys for a ceremony', async () => {
  const extraHeaders = { 'user-agent': 'Telltale/1.0' };
  const envelope = await Envelope.after('finalize', server, { name: 'Ada Byron', extraHeaders });
  await matchesOf(envelope.hash);
  const { events } = await envelope.audit();
  const { ip_hash, user_agent_hash } = events[1];
  const personal = [
    ...['Ada Byron', 'Telltale', '127.0.0.1', envelope.email, ip_hash, user_agent_hash],
    ...[envelope.key.jwk.x, envelope.session.jwk.x, envelope.answers.sign.payload_hash],
    JSON.parse(events.at(-1).event_data_json).final_signature_base64url,
  ];
  const tables = await server.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
  for (const { tablename } of tables) {
    const rows = JSON.stringify(await server.sql(`SELECT * FROM ${tablename}`));
    expect([tablename, personal.filter((text) => rows.includes(text))]).toEqual([tablename, []]);
  }
  expect(await storage.dataKeys.of([envelope.id])).toHaveLength(2);
});

it('says when an envelope was erased, and keeps its hashes', async () => {
  const envelope = await Envelope.after('finalize', server);
  await erase(envelope);
  const { chain, events } = await envelope.audit();
  expect(chain).toMatchObject({ valid: true, erased_count: 6 });
  const erased_at = events.at(-1).created_at;
  expect(await receiptsOf(envelope)).toMatchObject({ status: 410, body: { erased_at } });
  expect((await matchesOf(envelope.finalHash)).body.matches).toMatchObject([
    { status: 'finalized', erased_at, signers: [], final_signature_base64url: null },
  ]);
  expect(await outcome(envelope.seal())).toBe('410 erased');
});

it.each([
  ['otp', 'verify'],
  ['verify', 'sign'],
  ['sign', 'seal'],
  ['seal', 'seal'],
  ['seal', 'finalize'],
])('takes no step after an erasure between %s and %s', async (last, next) => {
  const envelope = await Envelope.after(last, server);
  await erase(envelope);
  expect(await outcome(envelope[next]())).toBe('410 erased');
});

it("leaves a cosigner's record whole, and takes the receipt that names both", async () => {
  const first = await Envelope.after('seal', server, { name: 'First Signer' });
  const second = await cosigner(first, 'Second Signer');
  for (const step of ['seal', 'finalize']) expect(await outcome(second[step]())).toBe('200');
  const before = (await receiptsOf(first)).body;
  await erase(first);

  const { body } = await receiptsOf(first);
  expect(body.receipts).toEqual([before.receipts[1]]);
  expect(body.envelope.erased_at).toEqual(expect.any(String));
  expect(JSON.stringify([body, await first.audit()])).not.toContain('First Signer');
  expect((await storage.store.read(first.id)).at(-2)).toEqual({ event: expect.any(Object) });
});

it('lets the first signer finish after a later one is erased', async () => {
  const first = await Envelope.after('sign', server);
  const second = await cosigner(first, 'Second Signer');
  await erase(second);
  expect(await outcome(second.seal())).toBe('410 erased');
  for (const step of ['seal', 'finalize']) expect(await outcome(first[step]())).toBe('200');
});

it('reads and erases as before once the keys are rotated, and passes the audit', async () => {
  const envelope = await Envelope.after('finalize', server);
  const settings = { ...server.settings, DATABASE_URL: server.databaseUrl() };
  await expectCleanAudit(settings);
  expect((await freesign(['rotate-key', 'issuer'], settings)).status).toBe(0);
  await expectCleanAudit(settings);
  expect(await storage.dataKeys.find(envelope.email)).toHaveLength(1);
});

it('answers 503 for a lost key, names it in the log, and still lists the others of a form', async () => {
  const hash = randomHash();
  const [lost, kept] = [
    await Envelope.after('finalize', server, { hash }),
    await Envelope.after('finalize', server, { hash }),
  ];
  await server.sql('DELETE FROM data_keys WHERE stream = $1', [lost.id]);
  const audit = server.request(`/api/envelopes/${lost.id}/audit`);
  for (const answer of [audit, receiptsOf(lost), matchesOf(lost.finalHash)]) {
    expect(await outcome(answer)).toBe('503 data_key_missing');
  }
  expect((await matchesOf(hash)).body.matches).toMatchObject([{ envelope_id: kept.id }]);
  expect(server.run.stderr).toContain('no erasure explains');
  expect(await server.get('/metrics')).toMatch(/unreadable_events\w* 1\n/);
});
