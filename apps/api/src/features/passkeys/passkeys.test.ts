import { sign, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { originOfAssertion } from '@freesign/crypto';
import { Authenticator } from '../../../../../test/support/authenticator.ts';
import { expectValidEvidence } from '../../../../../test/support/evidence.ts';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { newAddress, useServer } from '../../../../../test/support/server.ts';

const server = useServer();
const WRONG = [
  { origin: 'https://other.example' },
  { rpId: 'other.example' },
  { flags: 1 },
  { challenge: 'b3RoZXI' },
];

it('enrols only after a signature, for its address, and only what is right', async () => {
  const options = (envelope, signer_email = envelope.email) =>
    outcome(envelope.post('webauthn/register/options', { signer_email }));
  expect(await options(await Envelope.after('verify', server))).toBe('409 signer_not_signed');
  const [envelope, passkey] = [await Envelope.after('finalize', server), new Authenticator(server)];
  expect(await options(envelope, newAddress())).toBe('409 signer_not_signed');
  for (const wrong of WRONG)
    expect(await outcome(passkey.enrol(envelope, wrong))).toBe('400 webauthn_registration_failed');
  expect(await outcome(passkey.sign(envelope.email))).toBe('401 webauthn_credential_unknown');
  for (let i = 0; i < 2; i++)
    expect((await passkey.enrol(envelope)).body).toEqual({ enrolled: true });
});

it.each(['itself', 'a certificate'])('takes a packed attestation by %s', async (by) => {
  const [envelope, passkey] = [await Envelope.after('sign', server), new Authenticator(server)];
  const certificate = Uint8Array.from(new X509Certificate(readFileSync(server.caFile)).raw);
  const attest = (signed) =>
    new Map([
      ['alg', -7],
      ['sig', Uint8Array.from(sign('sha256', signed, passkey.keys.privateKey))],
      ...(by === 'itself' ? [] : [['x5c', [certificate]]]),
    ]);
  for (const wrong of WRONG) {
    const refused = passkey.enrol(envelope, { ...wrong, attest });
    expect(await outcome(refused)).toBe('400 webauthn_registration_failed');
  }
  expect((await passkey.enrol(envelope, { attest })).body).toEqual({ enrolled: true });
  expect(await outcome(passkey.sign(envelope.email))).toBe('200');
});

it.each([false, true])(
  'signs without a code, with evidence v2 that can be checked offline (RSA: %s)',
  async (isRsa) => {
    const [envelope, passkey] = [
      await Envelope.after('sign', server),
      new Authenticator(server, isRsa),
    ];
    await passkey.enrol(envelope);
    const { evidence } = (await passkey.sign(envelope.email)).body;
    expectValidEvidence(evidence);
    expect(evidence).toMatchObject({
      schema: 'free-sign.com/evidence/v2',
      identity_method: 'passkey',
    });
    expect(
      await originOfAssertion(
        evidence.webauthn_assertion,
        Buffer.from(evidence.payload_hash, 'hex'),
      ),
    ).toBe(server.url);
    expect(await originOfAssertion(evidence.webauthn_assertion, Buffer.alloc(32))).toBeUndefined();

    const stranger = new Authenticator(server, isRsa).keys.privateKey;
    for (const wrong of [...WRONG, { key: stranger }, { counter: 2 }, { counter: 0 }])
      expect(await outcome(passkey.sign(envelope.email, wrong))).toBe(
        '401 webauthn_assertion_failed',
      );
    expect(await outcome(passkey.sign(newAddress()))).toBe('401 webauthn_credential_unknown');
  },
);

it('takes a synced passkey, whose counter stays at zero', async () => {
  const [envelope, passkey] = [await Envelope.after('sign', server), new Authenticator(server)];
  await passkey.enrol(envelope, { counter: 0 });
  for (let i = 0; i < 2; i++)
    expect(await outcome(passkey.sign(envelope.email, { counter: 0 }))).toBe('200');
});
