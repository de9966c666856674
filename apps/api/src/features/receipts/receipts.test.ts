import { createPrivateKey } from 'node:crypto';
import { issueReceipt } from '@freesign/evidence';
import { Envelope, outcome, randomHash } from '../../../../../test/support/protocol.ts';
import { useServer } from '../../../../../test/support/server.ts';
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
