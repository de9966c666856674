import { givenFor } from '../../../../test/support/given.ts';
import { CONSENT } from '../consent.ts';
import { envelopeDecider } from './decide.ts';

const given = givenFor(envelopeDecider);
const [now, hash] = ['2026-01-01T00:00:00.000Z', 'a'.repeat(64)];
const signer = { now, signerId: 'sig', emailHmac: 'address' };

const created = { type: 'create', now, id: 'env', documentSha256: hash, lifeSeconds: 3600 };
const bound = { type: 'bindSession', now, sessionKey: { x: 'x', y: 'y' } };
const codeSent = {
  type: 'recordCode',
  ...signer,
  newSignerId: 'sig',
  challengeId: 'otp',
  codeHmac: 'right',
  lifeSeconds: 600,
};
const guess = (codeHmac, changes) => ({ type: 'guessCode', ...signer, codeHmac, ...changes });
const payload = {
  app: 'free-sign.com',
  envelope_id: 'env',
  document_sha256: hash,
  email_hmac: 'address',
  signer_name: 'Name',
  otp_challenge_id: 'otp',
  otp_verified_at: now,
  consent_version: CONSENT.version,
  consent_text_sha256: CONSENT.text_sha256,
  document_viewed_at: now,
  signed_at: now,
  user_agent_sha256: hash,
};
const sign = {
  type: 'sign',
  ...signer,
  payload,
  signerName: 'Name',
  method: 'otp',
  consentAccepted: true,
  isSignatureValid: true,
  record: {},
};
const signed = [created, codeSent, guess('right'), sign];
const anchor = { id: 'ots', status: 'deferred' };
const seal = (byteRangeSha256, changes) => ({
  type: 'seal',
  ...signer,
  variant: 'signer',
  byteRangeSha256,
  seal: { anchor },
  ...changes,
});

it('binds the first session', () => given(created).when(bound).thenHappens('session.bound'));
it('refuses a second session', () =>
  given(created, bound).when(bound).thenRefused('session_already_bound'));
it('records a wrong guess', () =>
  given(created, codeSent).when(guess('wrong')).thenHappens('otp.failed'));
it('locks the right code after five wrong ones', () =>
  given(created, codeSent, ...Array(5).fill(guess('wrong')))
    .when(guess('right'))
    .thenRefused('otp_locked'));
it('voids a code when another is sent', () =>
  given(created, codeSent, { ...codeSent, codeHmac: 'new' })
    .when(guess('right'))
    .thenHappens('otp.failed'));
it('refuses a late code', () =>
  given(created, codeSent)
    .when(guess('right', { now: '2026-01-01T00:10:01.000Z' }))
    .thenRefused('otp_expired'));
it('refuses a signature without the code', () =>
  given(created, codeSent).when(sign).thenRefused('otp_not_verified'));
it('refuses a second signature', () =>
  given(...signed)
    .when(sign)
    .thenRefused('signer_already_signed'));
it('adds nothing for a repeated seal', () =>
  given(...signed, seal('A'))
    .when(seal('A'))
    .thenHappens());
it('refuses a second seal over other bytes', () =>
  given(...signed, seal('A'))
    .when(seal('B'))
    .thenRefused('already_sealed_with_different_byterange'));
it('seals after the envelope has expired', () =>
  given(...signed)
    .when(seal('A', { now: '2026-01-07T00:00:00.000Z' }))
    .thenHappens('envelope.sealed'));
it('refuses a seal after a week', () =>
  given(...signed)
    .when(seal('A', { now: '2026-01-09T00:00:00.000Z' }))
    .thenRefused('envelope_expired'));

it('never moves an anchor backwards', () => {
  const update = (status) => ({ type: 'updateAnchor', now, anchor: { ...anchor, status } });
  given(...signed, seal('A'), update('confirmed'))
    .when(update('pending'))
    .thenHappens();
});
