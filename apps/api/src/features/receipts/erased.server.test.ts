import { connectAgent } from '../../../../../test/support/agent.ts';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { freesign, newAddress, useServer } from '../../../../../test/support/server.ts';

const server = useServer();
const NAME = 'Erasmus Gone';
let gone, shared, kept, erasedAt, words, entry;

const codeOf = (envelope) => envelope.answers.finalize.verification_code;
const lookUp = async (body) => (await server.request('/api/verify/upload', { body })).body;
const auditAll = () => freesign(['audit', '--all'], server.settings);

beforeAll(async () => {
  gone = await Envelope.after('finalize', server, { name: NAME });
  kept = await Envelope.after('finalize', server);
  await server.get(`/api/sign/${gone.answers.finalize.receipt_token}/documents/bundle`);
  entry = await server.get(`/api/transparency/hash/${gone.finalHash}`);

  // The erased person signs second here, and the first signer finalizes.
  shared = await Envelope.after('seal', server, { email: newAddress() });
  const { id, session, hash } = shared;
  const second = new Envelope(server, { id, session, hash, email: gone.email, name: NAME });
  for (const step of ['otp', 'verify', 'sign', 'seal'])
    expect((await second[step]()).status).toBe(200);
  expect((await shared.finalize()).status).toBe(200);

  expect(await freesign(['erase', gone.email, '--yes'], server.settings)).toMatchObject({
    status: 0,
  });
  erasedAt = (await gone.audit()).chain.erased_at;
  words = `erased on ${erasedAt.slice(0, 10)}`;
});

it('serves stubs in a valid chain, over REST and MCP, and `audit` says when', async () => {
  const { chain, events } = await gone.audit();
  expect(chain).toMatchObject({ valid: true, erased_count: events.length - 1 });
  expect(events.at(-1).event_type).toBe('person.erased');

  const agent = await connectAgent(server);
  await agent.listTools();
  const answer = await agent.callTool({
    name: 'verify_audit_chain',
    arguments: { envelope_id: gone.id },
  });
  expect(answer.structuredContent).toMatchObject({ chain, events });

  const audit = ({ id }) => freesign(['audit', id, '--server', server.url]);
  expect(await audit(gone)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(`^ERASED: .*${words}`),
  });
  expect(await audit(shared)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(`^VALID: .*${words}`),
  });
});

it('answers 410 with the date for the code, the receipt and the bundle', async () => {
  const token = gone.answers.finalize.receipt_token;
  for (const path of [
    `/api/verify/${codeOf(gone)}`,
    `/api/sign/${token}/documents/receipt`,
    `/api/sign/${token}/documents/bundle`,
  ]) {
    expect(await server.request(path)).toMatchObject({
      status: 410,
      body: { error: 'erased', erased_at: erasedAt, message: expect.stringContaining(words) },
    });
  }
});

it("says so for the file's hash, and still finds a whole record of it", async () => {
  expect(await lookUp({ sha256: gone.finalHash })).toMatchObject({
    verified: false,
    record: null,
    erased_at: erasedAt,
    message: expect.stringContaining(words),
  });
  const verification = { verification_code: codeOf(gone) };
  expect(await lookUp({ sha256: kept.finalHash, verification })).toMatchObject({
    verified: true,
    record: { envelope_id: kept.id },
  });
});

it("keeps the other signer's record, but not the receipt that names both", async () => {
  expect(await server.get(`/api/verify/${codeOf(shared)}`)).toMatchObject({
    signers: [{ signer_name: 'Test Signer' }],
    erased_at: expect.any(String),
  });
  const receipt = server.request(
    `/api/sign/${shared.answers.finalize.receipt_token}/documents/receipt`,
  );
  expect(await outcome(receipt)).toBe('410 erased');
});

it('leaves the log as it was', async () => {
  expect(entry.document_hash).toBe(gone.finalHash);
  expect(await server.get(`/api/transparency/hash/${gone.finalHash}`)).toEqual(entry);
});

it('passes `audit --all`, until a key is lost that no erasure explains', async () => {
  expect(await auditAll()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(`^VALID: .*${words}`),
  });
  await server.sql('DELETE FROM data_keys WHERE stream = $1', [kept.id]);
  expect(await auditAll()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(`BROKEN: Event 1 of ${kept.id} .*no erasure explains`),
  });
});
