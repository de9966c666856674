import { givenFor } from '../../../../test/support/given.ts';
import { envelopeDecider } from './decide.ts';
import { codeEnteredIn, sessionKeyHash } from './moved-code.ts';

const given = givenFor(envelopeDecider);
const [entered, now] = ['2026-01-01T00:00:00.000Z', '2026-01-01T00:15:00.000Z'];
const sessionKey = { x: 'x', y: 'y' };
const invitation = { request_id: 'req', turn_id: 'trn', email_hmac: 'address' };
const created = {
  type: 'create',
  now,
  id: 'env',
  documentSha256: 'a',
  lifeSeconds: 3600,
  sessionKey,
  invitation,
};
const code = {
  from: 'earlier',
  challengeId: 'otp',
  verifiedAt: entered,
  sessionKeyHash: sessionKeyHash(sessionKey),
  lifeSeconds: 900,
};
const move = { type: 'moveCode', now, newSignerId: 'sig', emailHmac: 'address', code };

it('keeps the id of a code, and the time at which it was entered', () =>
  given(created)
    .when(move)
    .thenState({ signers: [{ id: 'sig', challenge: { id: 'otp', verifiedAt: entered } }] }));
it('adds nothing for a repeat', () => given(created, move).when(move).thenHappens());
it('refuses a code that is too old', () =>
  given(created)
    .when({ ...move, now: '2026-01-01T00:15:01.000Z' })
    .thenRefused('otp_not_movable'));
it('refuses another session key', () =>
  given({ ...created, sessionKey: { x: 'other', y: 'y' } })
    .when(move)
    .thenRefused('otp_not_movable'));
it('refuses another address', () =>
  given(created)
    .when({ ...move, emailHmac: 'other' })
    .thenRefused('not_the_invited_address'));
it('refuses an envelope of no request', () =>
  given({ ...created, invitation: undefined })
    .when(move)
    .thenRefused('otp_not_movable'));
it('does not make a code younger by moving it on', () => {
  const { state } = given(created, move);
  expect(codeEnteredIn(state, { requestId: 'req', emailHmac: 'address' }).verifiedAt).toBe(entered);
});
