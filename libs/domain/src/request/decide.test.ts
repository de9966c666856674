import { givenFor } from '../../../../test/support/given.ts';
import { requestDecider } from './decide.ts';
import { holderOfTurn, mustBePending } from './rules.ts';
import { expectedHash, requestStatus } from './state.ts';

const given = givenFor(requestDecider);
const now = '2026-01-01T00:00:00.000Z';
const deadline = '2026-01-01T01:00:00.000Z';
const late = '2026-01-01T01:00:00.001Z';

const create = (fieldsOfEach) => ({
  type: 'create',
  now,
  id: 'req',
  documentSha256: 'original',
  senderHmac: 'sender',
  lifeSeconds: 3600,
  recipients: fieldsOfEach.map((fields, i) => ({ link_id: `link${i + 1}`, fields })),
  newTurnId: 'turn1',
  encrypted: 'parties',
});
const completion = {
  final_pdf_sha256: 'file3',
  verification_code: 'sf',
  envelope_ids: ['env1', 'env2', 'env3'],
};
const sign = (n, changes) => ({
  type: 'recordSignature',
  now,
  turnId: `turn${n}`,
  envelopeId: `env${n}`,
  finalSha256: `file${n}`,
  finalizedAt: now,
  newTurnId: `turn${n + 1}`,
  completion: { ...completion, encrypted: 'receipt' },
  ...changes,
});
const decline = (n, changes) => ({
  type: 'decline',
  now,
  linkId: `link${n}`,
  encrypted: 'reason',
  ...changes,
});
const correct = (position) => ({
  type: 'correctAddress',
  now,
  position,
  newLinkId: 'newLink',
  newTurnId: 'newTurn',
  encrypted: 'address',
});
const redo = (position, changes) => ({
  type: 'redo',
  now,
  position,
  newTurnId: 'newTurn',
  ...changes,
});
const mailed = (mailId) => ({ type: 'recordMail', now, mailId, wasRefused: false });
const bounced = (mailId) => ({ ...mailed(mailId), wasRefused: true });
const remind = { type: 'remind', now };
const cancel = { type: 'cancel', now };
const expire = { type: 'expire', now: late };

const created = create([[], [], []]);
const completed = [created, sign(1), sign(2), sign(3)];
const ENDINGS = {
  completed,
  declined: [created, decline(1)],
  cancelled: [created, cancel],
  expired: [created, expire],
};

const event = (type, data, encrypted) => ({ type, at: now, data, encrypted });
const opened = (position, turn_id) => event('turn.opened', { position, turn_id });
const mails = (kind, ...addressees) => addressees.map((to) => ({ kind, to }));

describe('creating', () => {
  it('opens the first turn', () => {
    const data = {
      request_id: 'req',
      document_sha256: 'original',
      sender_hmac: 'sender',
      life_seconds: 3600,
      recipients: created.recipients,
    };
    given()
      .when(created)
      .thenRecords(event('request.created', data, 'parties'), opened(1, 'turn1'));
  });
  it('invites the first recipient only, and starts the clock', () =>
    given()
      .when(created)
      .thenState({ status: 'pending', expiresAt: deadline, outbox: mails('invitation', 1) }));
  it('refuses an id that is taken', () =>
    given(created).when(created).thenRefused('request_exists'));
  it.each([sign(1), decline(1), correct(1), redo(1), mailed(1), remind, cancel, expire])(
    'must come before $type',
    (command) => given().when(command).thenRefused('request_not_found'),
  );
});

describe('fields', () => {
  const field = (changes) => ({
    type: 'text',
    page: 1,
    x: 0,
    y: 0,
    width: 0.01,
    height: 0.01,
    ...changes,
  });
  const many = (count) => Array(count).fill(field());
  const eighth = field({ width: 0.5, height: 0.25 });

  it.each([
    ['500 in all', [many(250), many(250)]],
    ['one that ends at the edge', [[field({ x: 0.99, y: 0.99 })]]],
    ['an eighth of each of two pages', [[eighth], [{ ...eighth, page: 2 }]]],
  ])('accepts %s', (_, fields) =>
    given().when(create(fields)).thenHappens('request.created', 'turn.opened'),
  );
  it.each([
    ['501 in all', [many(250), many(251)]],
    ['one that runs off the side', [[field({ x: 0.995 })]]],
    ['one that runs off the foot', [[field({ y: 0.995 })]]],
    ['a quarter of a page between two recipients', [[eighth], [eighth]]],
  ])('refuses %s', (_, fields) => given().when(create(fields)).thenRefused('invalid_fields'));
});

describe('a signature', () => {
  const signed = (n) =>
    event('turn.signed', { position: n, envelope_id: `env${n}`, final_pdf_sha256: `file${n}` });

  it('opens the next turn', () =>
    given(created).when(sign(1)).thenRecords(signed(1), opened(2, 'turn2')));
  it('fixes the file that the next recipient must get', () => {
    const { state } = given(created, sign(1));
    expect([1, 2, 3].map((n) => expectedHash(state, n))).toEqual(['original', 'file1', undefined]);
  });
  it('completes the request when it is the last', () =>
    given(created, sign(1), sign(2))
      .when(sign(3))
      .thenRecords(signed(3), event('request.completed', completion, 'receipt')));
  it('tells everyone of the completion', () =>
    given(created, sign(1), sign(2))
      .when(sign(3))
      .thenState({ status: 'completed', outbox: mails('completed', 0, 1, 2, 3) }));
  it('is not recorded as the last without its completion', () => {
    const { state } = given(created, sign(1), sign(2));
    expect(() => requestDecider.decide(state, sign(3, { completion: undefined }))).toThrow(
      'needs its completion',
    );
  });
  it('leaves no turn open even before the completion is read', () => {
    const state = requestDecider.evolve(given(created, sign(1), sign(2)).state, signed(3));
    expect(() => mustBePending(state, now)).toThrow('This request is completed.');
  });
  it('is recorded once', () => given(created, sign(1)).when(sign(1)).thenHappens());
  it('is ignored once', () => given(created, sign(2)).when(sign(2)).thenHappens());
  it('is ignored out of turn', () =>
    given(created)
      .when(sign(2))
      .thenRecords(event('turn.ignored', { envelope_id: 'env2', final_pdf_sha256: 'file2' })));
  it('is superseded when its turn was signed already', () =>
    given(created, sign(1))
      .when(sign(1, { envelopeId: 'twin', finalSha256: 'other' }))
      .thenState({ supersededHashes: ['other'], envelopeIds: ['env1', 'twin'] }));
  it('counts when finalized at the deadline and recorded after it', () =>
    given(created)
      .when(sign(1, { finalizedAt: deadline, now: late }))
      .thenHappens('turn.signed', 'turn.opened'));
  it('is ignored when finalized after the deadline', () =>
    given(created)
      .when(sign(1, { finalizedAt: late, now: late }))
      .thenHappens('turn.ignored'));
});

describe('declining', () => {
  it('keeps the reason encrypted', () =>
    given(created)
      .when(decline(1))
      .thenRecords(event('turn.declined', { position: 1 }, 'reason')));
  it('ends the request, and tells the sender', () =>
    given(created)
      .when(decline(1))
      .thenState({
        status: 'declined',
        recipients: [{ hasDeclined: true, encryptedReason: 'reason' }, {}, {}],
        outbox: mails('declined', 0),
      }));
  it('can be repeated', () => given(created, decline(1)).when(decline(1)).thenHappens());
  it('waits for the turn', () => given(created).when(decline(2)).thenRefused('not_your_turn'));
  it('cannot take a signature back', () =>
    given(created, sign(1)).when(decline(1)).thenRefused('already_signed'));
  it.each(['declined', 'cancelled', 'expired'])('is refused when the request is %s', (status) =>
    given(...ENDINGS[status])
      .when(decline(2))
      .thenRefused('request_closed'),
  );
});

describe('correcting an address', () => {
  const corrected = (position) =>
    event('recipient.corrected', { position, link_id: 'newLink' }, 'address');

  it('opens the current turn anew', () =>
    given(created).when(correct(1)).thenRecords(corrected(1), opened(1, 'newTurn')));
  it('opens no later turn', () => given(created).when(correct(2)).thenRecords(corrected(2)));
  it('ends the old link', () =>
    given(created, correct(1)).when(decline(1)).thenRefused('invitation_replaced'));
  it('lets the new link act', () =>
    given(created, correct(1))
      .when(decline(1, { linkId: 'newLink' }))
      .thenHappens('turn.declined'));
  it('voids what the old address began', () => {
    const request = given(created, correct(1));
    request.when(sign(1)).thenHappens('turn.ignored');
    expect(holderOfTurn(request.state, 'newTurn', now).position).toBe(1);
  });
  it('forgets that the old address was unreachable', () =>
    given(created, bounced(1))
      .when(correct(1))
      .thenState({ recipients: [{ isUnreachable: false, encryptedAddress: 'address' }, {}, {}] }));
  it('invites the new address as one that never signed', () =>
    given(...completed, redo(3))
      .when(correct(3))
      .thenState({
        outbox: [...mails('reopened', 1, 2), ...mails('invitation', 3), ...mails('corrected', 2)],
      }));
  it('tells the signer who was to pass the file to the old address', () =>
    given(created, sign(1))
      .when(correct(2))
      .thenState({ outbox: [{ kind: 'invitation' }, { kind: 'corrected', to: 1, about: 2 }] }));
  it('is refused after the signature', () =>
    given(created, sign(1)).when(correct(1)).thenRefused('already_signed'));
  it.each([0, 4])('is refused for position %i', (position) =>
    given(created).when(correct(position)).thenRefused('recipient_not_found'),
  );
});

describe('redoing a turn', () => {
  it('opens it again', () =>
    given(created, sign(1))
      .when(redo(1))
      .thenRecords(event('turn.reset', { position: 1 }), opened(1, 'newTurn')));
  it('withdraws that signature and the later ones, and keeps the earlier', () =>
    given(...completed)
      .when(redo(2))
      .thenState({
        status: 'pending',
        supersededHashes: ['file2', 'file3'],
        recipients: [
          { signed: { finalSha256: 'file1' } },
          { signed: undefined, turnId: 'newTurn' },
          { signed: undefined, turnId: undefined },
        ],
      }));
  it('tells who was waited for, who signed later, and who signs again', () =>
    given(created, sign(1), sign(2))
      .when(redo(1))
      .thenState({
        outbox: [...mails('withdrawn', 3), ...mails('undone', 2), ...mails('again', 1)],
      }));
  it('drops news of a completion that has not gone out', () =>
    given(...completed)
      .when(redo(3))
      .thenState({ outbox: [...mails('again', 3), ...mails('reopened', 1, 2)] }));
  it('asks a later signer again when their turn comes', () =>
    given(...completed, redo(2), mailed(8), mailed(10))
      .when(sign(2, { turnId: 'newTurn', envelopeId: 'new' }))
      .thenState({ outbox: mails('again', 3) }));
  it('voids the turn that was open', () =>
    given(created, sign(1), redo(1)).when(sign(2)).thenHappens('turn.ignored'));
  it('starts the clock again, however long ago the request was completed', () =>
    given(...completed)
      .when(redo(3, { now: '2027-01-01T00:00:00.000Z' }))
      .thenState({ expiresAt: '2027-01-01T01:00:00.000Z' }));
  it('keeps the first completion beside the second', () =>
    given(...completed, redo(3))
      .when(sign(3, { turnId: 'newTurn', envelopeId: 'new' }))
      .thenState({ status: 'completed', completions: [completion, completion] }));
  it('is refused before the signature', () =>
    given(created).when(redo(1)).thenRefused('turn_not_done'));
  it.each([0, 4])('is refused for position %i', (position) =>
    given(created).when(redo(position)).thenRefused('recipient_not_found'),
  );
  it.each([decline(2), cancel, expire])('is refused after $type', (ending) =>
    given(created, sign(1), ending).when(redo(1)).thenRefused('request_closed'),
  );
});

describe('reminding', () => {
  it('goes to whoever is waited for', () =>
    given(created, sign(1))
      .when(remind)
      .thenRecords(event('recipient.reminded', { position: 2 })));
  it('leaves an invitation that has not gone out', () =>
    given(created)
      .when(remind)
      .thenState({ outbox: [...mails('invitation', 1), ...mails('reminder', 1)] }));
});

describe('cancelling', () => {
  it('tells whoever is waited for, in place of calling them to sign, and who has signed', () =>
    given(created, sign(1), remind)
      .when(cancel)
      .thenState({ status: 'cancelled', outbox: mails('cancelled', 2, 1) }));
  it('restores a completed request whose redo it calls off, with the address that signed', () =>
    given(...completed, redo(3), correct(3))
      .when(cancel)
      .thenState({
        status: 'completed',
        supersededHashes: [],
        recipients: given(...completed).state.recipients,
        outbox: mails('restored', 1, 2, 3),
      }));
  it('supersedes what was signed during that redo', () =>
    given(
      ...completed,
      redo(2),
      sign(2, { turnId: 'newTurn', envelopeId: 'e', finalSha256: 'new' }),
    )
      .when(cancel)
      .thenState({ status: 'completed', supersededHashes: ['new'] }));
  it.each([decline(3), { ...expire, now: '2027-01-01T00:00:00.000Z' }])(
    'restores it after the redo ended with $type too',
    (ending) =>
      given(...completed, redo(3), ending)
        .when(cancel)
        .thenHappens('request.restored', 'mail.due'),
  );
  it('can be repeated', () => given(created, cancel).when(cancel).thenHappens());
  it.each(['completed', 'declined', 'expired'])('is refused when the request is %s', (status) =>
    given(...ENDINGS[status])
      .when(cancel)
      .thenRefused('request_closed'),
  );
});

describe('expiry', () => {
  it('does not come at the deadline', () =>
    given(created)
      .when({ ...expire, now: deadline })
      .thenHappens());
  it('comes after it, and the sender is told', () =>
    given(created)
      .when(expire)
      .thenState({ status: 'expired', outbox: mails('expired', 0) }));
  it.each([decline(2), correct(2), redo(1), remind, cancel])(
    'refuses $type before it is recorded',
    (command) =>
      given(created, sign(1))
        .when({ ...command, now: late })
        .thenRefused('request_closed'),
  );
});

describe.each(Object.entries(ENDINGS))('a request that is %s', (status, history) => {
  const request = given(...history);

  it('does not expire later', () => {
    request.when(expire).thenHappens();
    expect(requestStatus(request.state, late)).toBe(status);
  });
  it('ignores a signature', () =>
    request.when(sign(1, { envelopeId: 'new' })).thenHappens('turn.ignored'));
  it.each([correct(3), remind])('refuses $type', (command) =>
    request.when(command).thenRefused('request_closed'),
  );
  it('still records its mail', () =>
    request.when(mailed(request.state.outbox[0].id)).thenHappens('mail.sent'));
});

describe('a mail', () => {
  it('is recorded as sent', () =>
    given(created)
      .when(mailed(1))
      .thenRecords(event('mail.sent', { mail_id: 1 })));
  it('leaves the outbox alone', () =>
    given(created, remind)
      .when(mailed(1))
      .thenState({ outbox: [{ id: 2 }] }));
  it('is recorded once', () => given(created, mailed(1)).when(bounced(1)).thenHappens());
  it('is not recorded once news has replaced it', () =>
    given(created, cancel).when(mailed(1)).thenHappens());
  it('marks its recipient unreachable when refused', () =>
    given(created)
      .when(bounced(1))
      .thenState({ recipients: [{ isUnreachable: true }, {}, {}] }));
  it('tells the sender of that, once', () => {
    const news = { id: 2, kind: 'bounced', to: 0, about: 1 };
    expect(given(created, bounced(1)).state.outbox).toEqual([news]);
    expect(given(created, bounced(1), mailed(2), remind, bounced(3)).state.outbox).toEqual([]);
  });
  it('marks them reachable again when sent', () =>
    given(created, bounced(1), remind)
      .when(mailed(3))
      .thenState({ recipients: [{ isUnreachable: false }, {}, {}] }));
  it("marks no recipient when the sender's is refused", () => {
    const { state } = given(created, expire, bounced(2));
    expect(state.outbox).toEqual([]);
    expect(state.recipients.filter(({ isUnreachable }) => isUnreachable)).toEqual([]);
  });
});
