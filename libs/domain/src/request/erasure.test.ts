import { nextChoreAt } from './chores.ts';
import { requestDecider } from './decide.ts';

const NOW = '2027-01-05T09:00:00.000Z';
const UNTIL = '2027-01-12T09:00:00.000Z';
const keepProof = { until: UNTIL, encrypted: 'kept' };

const decide = (state, command) => requestDecider.decide(state, { now: NOW, ...command });
const after = (state, ...commands) =>
  commands.reduce(
    (each, command) => decide(each, command).reduce(requestDecider.evolve, each),
    state,
  );
const typesOf = (state, command) => decide(state, command).map(({ type }) => type);
const mailOf = ({ outbox }) => outbox.map(({ kind, to }) => `${kind} ${to}`);
const erase = (who, more) => ({ type: 'eraseParties', who, keepProof, ...more });

const sign = (position) => ({
  type: 'recordSignature',
  turnId: `turn${position}`,
  envelopeId: `env${position}`,
  finalSha256: `hash${position}`,
  finalizedAt: NOW,
  newTurnId: `turn${position + 1}`,
  completion: { final_pdf_sha256: 'hash2', verification_code: 'code', envelope_ids: [] },
});
const pending = after(undefined, {
  type: 'create',
  id: 'req',
  documentSha256: 'hash0',
  senderHmac: 'sender',
  lifeSeconds: 3600,
  recipients: ['a', 'b'].map((link_id) => ({ link_id, fields: [] })),
  newTurnId: 'turn1',
});
const completed = after(pending, sign(1), sign(2));
const allSent = (state) =>
  after(state, ...state.outbox.map(({ id }) => ({ type: 'recordMail', mailId: id })));

it('ends an open request, and tells only the others', () => {
  const ended = after(pending, erase([1]));
  expect([ended.status, mailOf(ended)]).toEqual(['cancelled', ['erased 0', 'erased 2']]);
  expect(nextChoreAt(ended)).toBeUndefined();
});

it('does not call a request cancelled whose time was up', () =>
  expect(after(pending, erase([1], { now: UNTIL })).status).toBe('expired'));

it('sends no mail about a request that had ended without a result', () =>
  expect(mailOf(after(pending, { type: 'cancel' }, erase([1])))).toEqual([]));

it('adds nothing when it is repeated', () => {
  for (const state of [pending, completed]) {
    expect(typesOf(after(state, erase([1])), erase([1]))).toEqual([]);
  }
});

it('calls a redo off, so that the finished file keeps its proof', () => {
  const restored = after(completed, { type: 'redo', position: 2, newTurnId: 'again' }, erase([2]));
  expect([restored.status, nextChoreAt(restored)]).toEqual(['completed', UNTIL]);
});

it('does not lengthen the wait for a second person, and ends it with the last', () => {
  const later = { keepProof: { ...keepProof, until: '2027-02-01T00:00:00.000Z' } };
  const second = after(completed, erase([1]), erase([2], later));
  expect([nextChoreAt(second), mailOf(second)]).toEqual([UNTIL, ['erased 0']]);
  expect(typesOf(second, erase([0]))).toEqual(['parties.erased', 'proof.erased']);
});

it('tells the others again only if their time is cut short', () => {
  const waiting = allSent(after(completed, erase([1])));
  expect(mailOf(after(waiting, erase([], { keepProof: undefined })))).toEqual([
    'erased 0',
    'erased 2',
  ]);
  expect(mailOf(after(waiting, { type: 'recordProofErased', now: UNTIL }))).toEqual([]);
});

it.each(['redo', 'dispute'])('refuses a %s once a party is gone', (type) =>
  expect(() => decide(after(completed, erase([1])), { type, position: 2, by: 0 })).toThrow(
    'erased on 2027-01-05',
  ),
);
