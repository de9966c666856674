import { FreeSignError } from '@freesign/crypto';
import {
  chainEvent,
  dataOf,
  EMPTY_CHAIN,
  envelopeDecider,
  keyRegistryDecider,
  logDecider,
  NO_ORIGIN,
  passkeysDecider,
  requestDecider,
  senderDecider,
  toDomainEvent,
  UnreadableEvent,
  verifyChain,
} from './index.ts';

const at = '2026-01-01T00:00:00.000Z';
const event = (type, data = {}, signerId = undefined) => ({ type, at, data, signerId });
const replay = (decider, events) => events.reduce(decider.evolve, decider.initial);

function expectUnreadable(read, code, words = '') {
  expect(read).toThrow(UnreadableEvent);
  expect(read).toThrow(expect.objectContaining({ code }));
  expect(read).toThrow(words);
}

const code = { email_hmac: 'address', code_hmac: 'code', expires_at: at };
const anchor = { id: 'ots' };
const envelope = {
  created: event('envelope.created', { envelope_id: 'env', document_sha256: 'a', expires_at: at }),
  bound: event('session.bound', { session_pubkey_jwk: {} }),
  added: event('signer.added', { email_hmac: 'address' }, 'sig'),
  sent: event('otp.sent', { ...code, otp_challenge_id: 'otp' }, 'sig'),
  failed: event('otp.failed', {}, 'sig'),
  verified: event('otp.verified', {}, 'sig'),
  signed: event('envelope.signed', { payload_hash: 'p', canonical_payload: {} }, 'sig'),
  sealed: event('envelope.sealed', { variant: 'signer', byterange_sha256: 'b', anchor }, 'sig'),
  anchored: event('anchor.updated', { anchor }, 'sig'),
  finalized: event('envelope.finalized', { final_pdf_sha256: 'f', final_payload: {} }, 'sig'),
};
const outcome = { envelope_id: 'env', final_pdf_sha256: 'f' };
const request = {
  created: event('request.created', {
    request_id: 'req',
    document_sha256: 'a',
    sender_hmac: 'sender',
    life_seconds: 60,
    recipients: [{ link_id: 'link', fields: [] }],
  }),
  corrected: event('recipient.corrected', { position: 1, link_id: 'other' }),
  opened: event('turn.opened', { position: 1, turn_id: 'turn' }),
  sent: event('mail.sent', { mail_id: 1 }),
  reminded: event('recipient.reminded', { position: 1 }),
  refused: event('mail.refused', { mail_id: 2 }),
  ignored: event('turn.ignored', outcome),
  signed: event('turn.signed', { position: 1, ...outcome }),
  completed: event('request.completed', {
    final_pdf_sha256: 'f',
    verification_code: 'sf',
    envelope_ids: ['env'],
  }),
  reset: event('turn.reset', { position: 1 }),
  declined: event('turn.declined', { position: 1 }),
};
const appended = event('log.appended', { entries: [], peaks: [], head: { tree_size: 1 } });
const enrolled = event('passkey.enrolled', { passkey: { credential_id: 'key' } });
const codeSent = event('sender.code_sent', { ...code, challenge_id: 'otp' });
const keys = event('keys.registered', { secret_check: 's', ca_sha256: 'c', issuer: [], log: [] });

// Each event holds only the members that its decider needs.
describe.each([
  ['an envelope', envelopeDecider, Object.values(envelope)],
  ['a request', requestDecider, Object.values(request)],
  ['the log', logDecider, [appended, event('log.head_signed', { signed_tree_head: {} })]],
  [
    'passkeys',
    passkeysDecider,
    [enrolled, event('passkey.used', { use: { credential_id: 'key' } })],
  ],
  [
    'a login',
    senderDecider,
    [codeSent, event('sender.code_failed'), event('sender.code_verified')],
  ],
  ['the key registry', keyRegistryDecider, [keys]],
])('%s', (_, decider, history) => {
  const stateAt = (i) => replay(decider, history.slice(0, i));

  it('takes an unknown type for no other, wherever it comes and whatever it holds', () => {
    for (let i = 0; i <= history.length; i++) {
      const state = stateAt(i);
      for (const known of history) {
        const read = () => decider.evolve(state, { ...known, type: 'new.thing' });
        expectUnreadable(read, 'event_version_unknown', '"new.thing"');
      }
    }
  });

  it('needs its first event before any other', () => {
    expect(stateAt(1)).not.toEqual(decider.initial);
    for (const later of history.slice(1)) {
      expectUnreadable(() => replay(decider, [later]), 'event_unreadable', later.type);
    }
  });

  it('does not read an event that lacks a member', () => {
    for (const [i, whole] of history.entries()) {
      const state = stateAt(i);
      for (const member of Object.keys(whole.data)) {
        const damaged = { ...whole, data: { ...whole.data, [member]: null } };
        expectUnreadable(() => decider.evolve(state, damaged), 'event_unreadable', whole.type);
      }
    }
  });
});

function cannotFollow(decider, earlier, last) {
  const state = replay(decider, earlier);
  expectUnreadable(() => decider.evolve(state, last), 'event_unreadable', last.type);
}

describe('an event that cannot follow', () => {
  const { created, added, sent, failed, verified, signed, sealed, anchored, finalized } = envelope;

  it.each([added, sent, failed, verified, signed, sealed, anchored, finalized])(
    '$type with no signer',
    (last) =>
      cannotFollow(envelopeDecider, [created, sent, signed, sealed], {
        ...last,
        signerId: undefined,
      }),
  );

  it.each([failed, verified, signed, sealed, anchored, finalized])('$type of a stranger', (last) =>
    cannotFollow(envelopeDecider, [created, sent, signed, sealed], { ...last, signerId: 'other' }),
  );

  it.each([failed, verified, sealed, anchored, finalized])('$type before its step', (last) =>
    cannotFollow(envelopeDecider, [created, added], last),
  );

  it('a second start of an envelope', () => cannotFollow(envelopeDecider, [created], created));

  it.each(Object.values(request).filter(({ data }) => data.position))(
    '$type of no recipient',
    (last) =>
      cannotFollow(requestDecider, [request.created], {
        ...last,
        data: { ...last.data, position: 2 },
      }),
  );

  it.each([request.sent, request.refused, request.completed])('$type before its step', (last) =>
    cannotFollow(requestDecider, [request.created], last),
  );

  it('a second start of a request', () =>
    cannotFollow(requestDecider, [request.created], request.created));

  it('a cancellation when everyone has signed', () =>
    cannotFollow(requestDecider, [request.created, request.signed], event('request.cancelled')));

  it('a request with a damaged recipient', () =>
    cannotFollow(
      requestDecider,
      [],
      event('request.created', { ...request.created.data, recipients: [null] }),
    ));

  it('the use of a passkey that is not enrolled', () =>
    cannotFollow(
      passkeysDecider,
      [enrolled],
      event('passkey.used', { use: { credential_id: 'x' } }),
    ));
});

describe('a stored event', () => {
  const stored = (type, data) =>
    chainEvent('env', EMPTY_CHAIN, 'evt', event(type, data), NO_ORIGIN);

  it('is read at our version', () => {
    expect(toDomainEvent(stored('a.b', { n: 1 }), 'secret')).toEqual({
      type: 'a.b',
      at,
      data: { v: 1, at, n: 1 },
      encrypted: 'secret',
    });
  });

  it('is not read at a newer one', () => {
    const read = () => toDomainEvent(stored('a.b', { v: 2 }));
    expectUnreadable(read, 'event_version_unknown', 'Upgrade');
    expect(read).toThrow(FreeSignError);
  });

  it.each(['', '{"v":1', 'null', '[]', '1', '"text"', '{"v":"2"}'])(
    'is not read from %j',
    (json) => {
      const damaged = { ...stored('a.b'), event_data_json: json };
      expectUnreadable(() => toDomainEvent(damaged), 'event_unreadable', '"a.b"');
    },
  );

  it('cannot drive a terminal through its type', () => {
    expect(() => replay(logDecider, [event('\x1b[2J')])).toThrow('"\ufffd[2J"');
  });

  it('still verifies as a link of its chain when its type and version are unknown', () => {
    const newer = stored('new.thing', { v: 2 });
    expect(verifyChain([newer], newer.event_hash).valid).toBe(true);
    expect(dataOf(newer)).toEqual({ v: 2, at });
  });
});
