import { givenFor } from '../../../../test/support/given.ts';
import { secondsAfter } from '../decider.ts';
import { filesKeptUntil, nextChoreAt } from './chores.ts';
import { requestDecider } from './decide.ts';
import { positionsOf, signersInOrder, vouchersOf } from './state.ts';

const given = givenFor(requestDecider);
const now = '2026-01-01T00:00:00.000Z';
const seconds = (count) => secondsAfter(now, count);
const days = (count) => seconds(count * 86_400);

const create = (terms) => ({
  type: 'create',
  now,
  id: 'req',
  documentSha256: 'file0',
  senderHmac: 'sender',
  lifeSeconds: 10 * 86_400,
  recipients: [1, 2, 3].map((n) => ({ link_id: `link${n}`, fields: [] })),
  newTurnId: 'turn.1',
  encrypted: 'parties',
  terms: {
    prepared: true,
    order: 'in_order',
    copy_count: 1,
    sender_positions: [],
    file: { link_id: 'shared', upload_id: 'upload0', size: 9 },
    ...terms,
  },
});
const inOrder = create();
const inAnyOrder = { ...create({ order: 'any' }), newTurnId: 'turn' };

/** Recipient `n`, who began from the file that recipient `after` left. */
const attempt = (n, after = n - 1) => ({
  now,
  envelopeId: `env${n}`,
  turnId: `turn.${n}`,
  documentSha256: `file${after}`,
});
const hold = (n, after, changes) => ({ type: 'hold', ...attempt(n, after), ...changes });
const use = (n, after, changes) => ({ type: 'useHold', ...attempt(n, after), ...changes });
const store = (n, after) => ({
  type: 'storePart',
  ...attempt(n, after),
  part: { uploadId: `upload${n}`, size: n },
  finalSha256: `file${n}`,
});
const record = (n, changes) => ({
  type: 'recordSignature',
  ...attempt(n),
  finalSha256: `file${n}`,
  finalizedAt: now,
  newTurnId: `turn.${n + 1}`,
  completion: { final_pdf_sha256: `file${n}`, verification_code: 'sf', envelope_ids: [] },
  ...changes,
});
const turn = (n, after) => [hold(n, after), store(n, after), record(n)];
const everyone = [...turn(1), ...turn(2), ...turn(3)];
const completed = [inOrder, ...everyone];

const command = (type, details) => ({ type, now, ...details });
const open = (by) => command('recordOpening', { by });
const fetched = (by) => command('recordFetch', { by });
const redo = (position) => command('redo', { position, newTurnId: 'again' });
const correct = (position) =>
  command('correctAddress', {
    position,
    newLinkId: 'newLink',
    newSharedLinkId: 'newShared',
    newTurnId: 'newTurn',
  });
const confirm = (by, finalSha256 = 'file3') => command('confirm', { by, finalSha256 });
const dispute = (by, position) => command('dispute', { by, position, encrypted: 'reason' });
const chores = (day) => ({ type: 'doChores', now: days(day) });
const cancel = command('cancel');

/** The mail that the last of these commands calls for, such as `signed 0`. */
function mailOf(...commands) {
  const { mailCount = 0 } = given(...commands.slice(0, -1)).state ?? {};
  const fresh = given(...commands).state.outbox.filter(({ id }) => id > mailCount);
  return fresh.map(({ kind, to }) => `${kind} ${to}`);
}

describe('creating', () => {
  it('mails nobody, since the sender delivers the link', () => expect(mailOf(inOrder)).toEqual([]));
  it('invites the first where the file goes by hand, unless that is the sender', () => {
    expect(mailOf(create({ file: undefined }))).toEqual(['invitation 1']);
    expect(mailOf(create({ file: undefined, sender_positions: [1] }))).toEqual([]);
  });
  it('refuses any order by hand', () =>
    given()
      .when(create({ file: undefined, order: 'any' }))
      .thenRefused('invalid_order'));
  it('takes an expiry date', () =>
    given()
      .when(create({ expires_at: days(3) }))
      .thenState({ expiresAt: days(3) }));
  it.each([now, days(367)])('refuses the expiry date %s', (expires_at) =>
    given().when(create({ expires_at })).thenRefused('invalid_expires_at'),
  );
});

describe('the hold', () => {
  it('waits for the turn', () => given(inOrder).when(hold(2)).thenRefused('not_your_turn'));
  it("is one recipient's at a time", () =>
    given(inAnyOrder, hold(1)).when(hold(2)).thenRefused('turn_held'));
  it('passes to a new envelope of the same recipient, without the part', () => {
    const moved = given(inOrder, hold(1), store(1), hold(1, 0, { envelopeId: 'new' }));
    moved.when(use(1)).thenRefused('hold_needed');
    moved.when(record(1)).thenHappens('turn.ignored');
    expect(moved.state.carriage.hold.part).toBeUndefined();
  });
  it('passes to another when it runs out, and then the first cannot count', () => {
    const taken = given(inAnyOrder, hold(1), store(1), hold(2, 0, { now: seconds(60) }));
    taken.when(use(1)).thenRefused('hold_needed');
    taken.when(record(1)).thenHappens('turn.ignored');
  });
  it('is renewed with its part, however late, while nobody else took it', () =>
    given(inOrder, hold(1), store(1))
      .when(use(1, 0, { now: days(1), finalSha256: 'file1' }))
      .thenState({ carriage: { hold: { until: secondsAfter(days(1), 60), part: { size: 1 } } } }));
  it('is not renewed at every step', () => given(inOrder, hold(1)).when(use(1)).thenHappens());
  it('is needed to sign', () => given(inOrder).when(use(1)).thenRefused('hold_needed'));
  it('lets no envelope sign an earlier version', () =>
    given(inAnyOrder, ...turn(1), hold(2, 0))
      .when(use(2, 0))
      .thenRefused('wrong_revision'));
  it.each([redo(1), correct(2), cancel])('ends with $type', (ending) =>
    given(inOrder, ...turn(1), hold(2), store(2), ending)
      .when(record(2))
      .thenHappens('turn.ignored'),
  );
});

describe('a turn', () => {
  it.each([[[]], [[{ ...store(1), finalSha256: 'other' }]]])(
    'needs the part with its hash',
    (parts) => {
      const held = given(inOrder, hold(1), ...parts);
      held.when(use(1, 0, { finalSha256: 'file1' })).thenRefused('part_needed');
      held.when(record(1)).thenHappens('turn.ignored');
    },
  );
  it('takes the same part once', () =>
    given(inOrder, hold(1), store(1)).when(store(1)).thenHappens());
  it('is not taken twice', () =>
    given(inOrder, ...turn(1))
      .when(hold(1))
      .thenRefused('already_signed'));
  it('keeps its place in the file, in any order', () => {
    const { state } = given(inAnyOrder, ...turn(3, 0), ...turn(1, 3), ...turn(2, 1));
    expect([state.status, positionsOf(signersInOrder(state))]).toEqual(['completed', [3, 1, 2]]);
  });
  it('is done again with those that came after it in the file', () => {
    const history = [inAnyOrder, ...turn(3, 0), ...turn(2, 3), ...turn(1, 2), redo(2)];
    expect(positionsOf(signersInOrder(given(...history).state))).toEqual([3]);
    expect(mailOf(...history)).toEqual(['reopened 3', 'reopened -1', 'again 2', 'again 1']);
  });
  it('can be declined before it comes', () =>
    expect(mailOf(inOrder, ...turn(1), command('decline', { linkId: 'link3' }))).toEqual([
      'declined 0',
      'declined 1',
      'declined 2',
    ]));
});

describe('mail', () => {
  it('tells the sender and the next of a signature, and everyone of the last', () => {
    expect(mailOf(inOrder, ...turn(1))).toEqual(['signed 0', 'invitation 2']);
    expect(mailOf(...completed)).toEqual([0, 1, 2, 3, -1].map((to) => `completed ${to}`));
  });
  it('is not sent when the sender signs before delivering the link', () =>
    expect(mailOf(create({ sender_positions: [1] }), ...turn(1))).toEqual([]));
  it('reaches a sender who signs later once for each piece of news', () => {
    const own = create({ sender_positions: [2] });
    expect(mailOf(own, ...turn(1))).toEqual(['invitation 2']);
    expect(mailOf(own, ...everyone)).toEqual([1, 2, 3, -1].map((to) => `completed ${to}`));
  });
  it('tells everyone whom a redo concerns', () =>
    expect(mailOf(inOrder, ...turn(1), ...turn(2), redo(1))).toEqual([
      'withdrawn 3',
      'undone 2',
      'again 1',
    ]));
  it('is dropped once it is no longer true', () =>
    given(inOrder, ...turn(1))
      .when(cancel)
      .thenState({ outbox: [1, 2].map((to) => ({ kind: 'cancelled', to })) }));
});

describe('reminders', () => {
  const everyOtherDay = create({ remind_every_days: 2, sender_positions: [3] });

  it('go to the sender while nobody else has opened the link', () =>
    expect(mailOf(everyOtherDay, open(0), open(3), chores(2))).toEqual(['unopened 0']));
  it('then go to all who may sign', () =>
    expect(mailOf(inAnyOrder, open(), ...turn(2, 0), command('remind'))).toEqual([
      'reminder 1',
      'reminder 3',
    ]));
  it('keep their distance', () => {
    given(everyOtherDay).when(chores(1.9)).thenHappens();
    expect(nextChoreAt(given(everyOtherDay, chores(3)).state)).toBe(days(5));
  });
  it('stop when the time is up', () => given(everyOtherDay).when(chores(11)).thenHappens());
});

describe('the link', () => {
  it('records each opening once', () => given(inOrder, open(1)).when(open(1)).thenHappens());
  it('knows no other position', () =>
    given(inOrder).when(open(4)).thenRefused('recipient_not_found'));
  it('is replaced with a corrected address, which inherits nothing and gets no mail yet', () => {
    const { state } = given(inOrder, ...turn(1), open(2), correct(2));
    expect(state.carriage).toMatchObject({ linkId: 'newShared', openedAt: undefined });
    expect(state.carriage.opened).toEqual({ 1: now });
    expect(state.outbox.map(({ to }) => to)).toEqual([0]);
  });
});

describe('the final hash', () => {
  const vouchers = (...commands) =>
    vouchersOf(given(...completed, ...commands).state).map(({ by }) => by);

  it("is the last signer's claim until another confirms it", () =>
    expect([vouchers(), vouchers(confirm(3)), vouchers(confirm(1), confirm(0))]).toEqual([
      [3],
      [3],
      [3, 1],
    ]));
  it('is confirmed only as recorded', () =>
    given(...completed)
      .when(confirm(0, 'file2'))
      .thenRefused('wrong_revision'));
  it('is not confirmed early', () =>
    given(inOrder, ...turn(1))
      .when(confirm(0, 'file1'))
      .thenRefused('request_not_completed'));
  it.each([redo(3), cancel, dispute(1, 3)])('once confirmed, refuses $type', (late) =>
    given(...completed, confirm(0))
      .when(late)
      .thenRefused('request_confirmed'),
  );
  it('can be disputed, of which the sender is told once', () => {
    expect(mailOf(...completed, dispute(1, 2))).toEqual(['disputed 0']);
    expect(mailOf(...completed, dispute(1, 2), dispute(2, 3))).toEqual([]);
    expect(mailOf(...completed, dispute(0, 2))).toEqual([]);
  });
  it('while disputed, is confirmed by the sender and by no third party', () =>
    expect([vouchers(dispute(1, 3), confirm(2)), vouchers(dispute(1, 3), confirm(0))]).toEqual([
      [3],
      [3, 0],
    ]));
  it('is no longer disputed after a redo, and is again if that is called off', () => {
    const redone = given(...completed, dispute(1, 3), redo(2));
    expect(redone.state.dispute).toBeUndefined();
    redone.when(cancel).thenState({ status: 'completed', dispute: { position: 3 } });
  });
});

describe('the files', () => {
  it('go 30 days after the end, after a warning to those who lack the result', () => {
    const history = [...completed, fetched(0), fetched(2)];
    given(...history)
      .when(chores(22.9))
      .thenHappens();
    expect(mailOf(...history, chores(23))).toEqual(['deleting 1', 'deleting 3', 'deleting -1']);
    given(...history, chores(23))
      .when(chores(29.9))
      .thenHappens();
    given(...history, chores(23))
      .when(chores(30))
      .thenHappens('files.deleted');
  });
  it('stay for a day after a warning that comes late', () =>
    expect(filesKeptUntil(given(...completed, chores(40)).state)).toBe(days(41)));
  it('need no warning where there is no result', () =>
    given(inOrder, cancel).when(chores(30)).thenHappens('files.deleted'));
  it('count no fetch of an unfinished version', () =>
    given(inOrder, ...turn(1))
      .when(fetched(1))
      .thenHappens());
  it('stay during a redo', () =>
    given(...completed, redo(3))
      .when(command('deleteFiles'))
      .thenRefused('request_open'));
  it('allow no redo once deleted, and are due until purged', () => {
    const deleted = [...completed, command('deleteFiles')];
    given(...deleted)
      .when(redo(3))
      .thenRefused('files_deleted');
    expect(nextChoreAt(given(...deleted).state)).toBe(now);
    expect(nextChoreAt(given(...deleted, command('recordPurge')).state)).toBeUndefined();
  });
});
