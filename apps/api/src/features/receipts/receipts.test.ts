import { createPrivateKey } from 'node:crypto';
import { authenticReceipt, issueReceipt } from '@freesign/evidence';
import { Envelope, outcome, randomHash } from '../../../../../test/support/protocol.ts';
import { newSender, takeTurn, tokenFor } from '../../../../../test/support/requests.ts';
import { newAddress, useServer } from '../../../../../test/support/server.ts';
import { didSigner, newKeyPem } from '../../platform/keys/local-signer.ts';

const server = useServer();

it('calls a file verified only where its hash is the recorded final one', async () => {
  const { finalHash: sha256, hash, answers, id } = await Envelope.after('finalize', server);
  const { 'signforge_receipt.vc.json': receipt, 'signforge_verification.json': verification } =
    answers.sign.receipt_files;
  const elsewhere = randomHash();
  const facts = {
    envelopeId: id,
    verificationCode: answers.sign.verification_code,
    documentSha256: hash,
    finalSha256: elsewhere,
    signers: [],
    at: receipt.validFrom,
  };
  const forged = issueReceipt(facts, {
    key: didSigner(createPrivateKey(newKeyPem())),
    name: 'FreeSign',
    publicUrl: server.url,
  });
  const cases = [
    [{ sha256, receipt }, true, 'vc'],
    [{ sha256, verification }, true, 'record'],
    [{ sha256 }, true, 'hash'],
    [{ sha256: elsewhere, receipt }, false, 'vc'],
    [{ sha256: hash }, false, 'none'],
    [
      { sha256: elsewhere, receipt: forged, keys: { issuer: { did_key: forged.issuer.id } } },
      false,
      'none',
    ],
  ];
  for (const [body, verified, strategy] of cases)
    expect((await server.request('/api/verify/upload', { body })).body).toMatchObject({
      verified,
      strategy,
    });
  expect((await server.request('/api/verify/upload', { body: '%PDF-1.7' })).body).toMatchObject({
    error: 'pdf_not_accepted',
    message: expect.stringContaining('/verify'),
  });
});

it('answers a code, and hands the receipt only to its own token', async () => {
  const [envelope, other] = [
    await Envelope.after('seal', server),
    await Envelope.after('finalize', server),
  ];
  const byCode = () => server.get(`/api/verify/${envelope.answers.sign.verification_code}`);
  expect(await byCode()).toMatchObject({ verified: false, final_pdf_sha256: null });
  const { receipt_token: token } = (await envelope.finalize()).body;
  expect(await byCode()).toMatchObject({
    verified: true,
    final_pdf_sha256: envelope.finalHash,
    signers: [{ signer_name: 'Test Signer' }],
  });
  expect(JSON.stringify(await byCode())).not.toContain(envelope.email);
  expect(
    (await server.get(`/api/sign/${token}/documents/receipt`)).credentialSubject,
  ).toMatchObject({
    signedDocumentHash: { value: envelope.finalHash },
    signers: [{ email: envelope.email }],
  });
  expect(
    await outcome(
      server.request(`/api/sign/${token.replace(envelope.id, other.id)}/documents/receipt`),
    ),
  ).toBe('404 invitation_not_found');
  const withBearer = ({ id }) =>
    outcome(
      server.request(`/api/envelopes/${id}/documents/receipt`, {
        headers: { authorization: `Bearer ${token}` },
      }),
    );
  expect([await withBearer(envelope), await withBearer(other)]).toEqual([
    '200',
    '401 unauthorized',
  ]);
});

describe("a request's receipt", () => {
  async function completed() {
    const sender = await newSender(server);
    const request = await sender.ask(2);
    const [tokens, turns] = [[], []];
    for (const recipient of request.recipients) {
      tokens.push(await tokenFor(server, recipient));
      turns.push(await takeTurn(server, tokens.at(-1)));
    }
    const code = (await sender.call(request.path)).body.verification_url.split('/').at(-1);
    return { sender, request, tokens, turns, code };
  }
  const download = (token, kind = 'receipt') =>
    server.request(`/api/sign/${token}/documents/${kind}`);
  const subjectFor = async (token) => (await download(token)).body.credentialSubject;

  it('says that only the last signer vouches for the final hash, until it is confirmed', async () => {
    const { sender, request, tokens, turns, code } = await completed();
    const sha256 = turns[1].finalHash;
    const lookUp = async () => {
      const body = { sha256, verification: { verification_code: code } };
      return (await server.request('/api/verify/upload', { body })).body;
    };
    expect(await lookUp()).toMatchObject({
      message: expect.stringContaining('Only the last signer, “Signer 2”, says'),
      record: { confirmed: false, vouched_by: [{ position: 2, name: 'Signer 2' }] },
    });
    expect((await subjectFor(tokens[0])).signedDocumentVouching).toMatchObject({
      confirmed: false,
      vouchedBy: [{ role: 'signer', name: 'Signer 2' }],
    });

    await sender.call(`${request.path}/confirm`, { final_pdf_sha256: sha256 });
    expect((await lookUp()).record).toMatchObject({
      confirmed: true,
      vouched_by: [{ position: 2 }, { position: null, name: 'Sender' }],
    });
    const bundle = (await download(tokens[0], 'bundle')).body;
    expect(await authenticReceipt(bundle.vc)).toMatchObject({
      credentialSubject: { signedDocumentVouching: { confirmed: true } },
    });
  });

  it('stays with those who signed its file, and goes to no address that replaces theirs', async () => {
    const { sender, request, tokens, turns, code } = await completed();
    const email = newAddress();
    expect(await outcome(sender.call(`${request.path}/recipients/2/redo`, {}))).toBe('200');
    expect(await outcome(sender.call(`${request.path}/recipients/2/address`, { email }))).toBe(
      '200',
    );
    const newcomer = await tokenFor(server, { email });
    const finalFor = async (token) => (await subjectFor(token)).signedDocumentHash.value;
    for (const kind of ['receipt', 'bundle'])
      expect((await download(newcomer, kind)).body.error).toBe('request_not_completed');
    expect(await finalFor(tokens[1])).toBe(turns[1].finalHash);
    expect((await server.get(`/api/verify/${code}`)).request.withdrawn).toBe(true);

    const again = await takeTurn(server, newcomer);
    expect(await Promise.all([...tokens, newcomer].map(finalFor))).toEqual([
      again.finalHash,
      turns[1].finalHash,
      again.finalHash,
    ]);
    expect(JSON.stringify((await download(tokens[1], 'bundle')).body)).not.toContain(email);
  });
});
