import { connectAgent } from '../../../../../test/support/agent.ts';
import { Envelope, outcome, randomHash } from '../../../../../test/support/protocol.ts';
import { newSender, takeTurn, tokenFor } from '../../../../../test/support/requests.ts';
import { useServer } from '../../../../../test/support/server.ts';

const server = useServer();
const AFTER_CREATION = ['otp', 'verify', 'sign', 'seal', 'finalize'];

/** The ids that a hash finds. REST and MCP must agree. */
async function foundBy(document_sha256) {
  const { matches } = await server.get(`/api/verify?document_sha256=${document_sha256}`);
  const agent = await connectAgent(server);
  expect(await agent.use('verify_document_hash', { document_sha256 })).toMatchObject({ matches });
  return matches.map(({ envelope_id }) => envelope_id);
}

async function finish(envelope) {
  for (const step of AFTER_CREATION) expect(await outcome(envelope[step]())).toBe('200');
}

it('finds an unlisted envelope by its signed file and its code, and never by its original', async () => {
  const hash = randomHash();
  const byDefault = await Envelope.after('finalize', server, { hash });
  const unlisted = await Envelope.after('finalize', server, { hash, listed: false });
  const listed = await Envelope.after('sign', server, { hash, listed: true });
  await Envelope.after('sign', server, { hash, listed: false });

  expect(await foundBy(hash)).toEqual([byDefault.id, listed.id]);
  expect(await foundBy(unlisted.finalHash)).toEqual([unlisted.id]);
  const record = await server.get(`/api/verify/${unlisted.answers.sign.verification_code}`);
  expect(record).toMatchObject({ verified: true, envelope_id: unlisted.id });
});

it.each(['false', 0, {}])(
  'refuses `listed: %j`, which might be meant either way',
  async (listed) => {
    expect(await outcome(new Envelope(server, { listed }).create())).toBe('400 invalid_listed');
  },
);

it('lets an agent make an unlisted envelope', async () => {
  const agent = await connectAgent(server);
  const hash = randomHash();
  const ids = [];
  for (const listed of [undefined, false]) {
    const made = await agent.use('create_signing_envelope', { document_sha256: hash, listed });
    const envelope = new Envelope(server, { id: made.envelope_id, hash });
    await envelope.post('session-bind', { session_pubkey_jwk: envelope.session.jwk }, {});
    await finish(envelope);
    ids.push(envelope.id);
  }
  expect(await foundBy(hash)).toEqual([ids[0]]);
});

it('does not lead from one turn of a request to the next', async () => {
  const { recipients } = await (await newSender(server)).ask(3);
  const turns = [];
  for (const recipient of recipients) {
    turns.push(await takeTurn(server, await tokenFor(server, recipient)));
  }
  expect(turns[1].hash).toBe(turns[0].finalHash);
  expect(await foundBy(turns[0].hash)).toEqual([turns[0].id]);
  for (const { finalHash, id } of turns) expect(await foundBy(finalHash)).toEqual([id]);
});

it('does not lead from a signed file to a request for it, but to a listed ceremony', async () => {
  const first = await Envelope.after('finalize', server);
  const sender = await newSender(server);
  const { recipients } = await sender.ask(1, { document_sha256: first.finalHash });
  await takeTurn(server, await tokenFor(server, recipients[0]));
  const second = await Envelope.after('sign', server, { hash: first.finalHash });
  expect(await foundBy(first.finalHash)).toEqual([first.id, second.id]);
});

it("takes `listed: false` for a request's first turn", async () => {
  const hash = randomHash();
  const { recipients } = await (await newSender(server)).ask(1, { document_sha256: hash });
  const [{ email, name }] = recipients;
  const envelope = new Envelope(server, { email, name, hash });
  const { body } = await server.request(
    `/api/sign/${await tokenFor(server, { email })}/envelopes`,
    {
      body: { document_sha256: hash, session_pubkey_jwk: envelope.session.jwk, listed: false },
    },
  );
  envelope.id = body.envelope_id;
  await finish(envelope);
  expect(await foundBy(hash)).toEqual([]);
});
