// Random commands go to the decider and to a much simpler model. After each, the two must agree,
// and every invariant must hold.
import assert from 'node:assert/strict';
import { FreeSignError } from '@freesign/crypto';
import fc from 'fast-check';
import { chainEvent, EMPTY_CHAIN, NO_ORIGIN, toDomainEvent } from '../audit-chain.ts';
import { secondsAfter } from '../decider.ts';
import { requestDecider } from './decide.ts';

const { decide, evolve, initial } = requestDecider;
const START = '2026-01-01T00:00:00.000Z';
const LIFE = 100;

const oneOf = (weights) =>
  fc.constantFrom(
    ...Object.entries(weights).flatMap(([value, weight]) => Array(weight).fill(value)),
  );
const moves = fc.array(
  fc.record({
    type: oneOf({
      recordSignature: 12,
      recordMail: 4,
      redo: 4,
      correctAddress: 3,
      remind: 2,
      expire: 2,
      decline: 2,
      cancel: 1,
    }),
    seconds: oneOf({ 0: 10, 5: 20, 90: 1 }).map(Number),
    /** Chooses a position, a link, a turn or a mail. */
    pick: fc.nat(59),
    /** Whether to use any turn that was ever opened, rather than the newest. */
    isStale: fc.nat(3).map((n) => n === 0),
  }),
  { maxLength: 25, size: 'max' },
);

/** The request as a stack of signatures. It knows nothing of events or mail. */
class Model {
  status = 'pending';
  deadline = secondsAfter(START, LIFE);
  signatures = [];
  turns = ['turn'];

  constructor(size) {
    this.links = Array.from({ length: size }, (_, i) => `link${i}`);
    this.everyLink = [...this.links];
  }

  /** `n` makes the command's new ids unique. */
  command({ type, pick, isStale }, n, now) {
    const among = (list) => list[pick % list.length];
    const envelope_ids = [...this.signatures.map(({ envelopeId }) => envelopeId), `env${n}`];
    return {
      type,
      now,
      position: 1 + (pick % (this.links.length + 1)),
      linkId: among(this.everyLink),
      turnId: isStale ? among(this.turns) : this.turns.at(-1),
      mailId: pick % (n + 3),
      wasRefused: isStale,
      envelopeId: `env${n}`,
      finalSha256: `file${n}`,
      finalizedAt: now,
      newTurnId: `turn${n}`,
      newLinkId: `newLink${n}`,
      encrypted: `secret${n}`,
      completion: { final_pdf_sha256: `file${n}`, verification_code: 'sf', envelope_ids },
    };
  }

  apply({ type, now, position, ...command }) {
    const isOpen = this.status === 'pending' && now <= this.deadline;
    const signed = this.signatures.length;
    if (type === 'expire' && this.status === 'pending' && !isOpen) this.status = 'expired';
    if (type === 'redo' && (isOpen || this.status === 'completed') && position <= signed) {
      if (!isOpen) this.beforeRedo = { signatures: [...this.signatures], links: [...this.links] };
      this.signatures.length = position - 1;
      this.status = 'pending';
      this.deadline = secondsAfter(now, LIFE);
      this.turns.push(command.newTurnId);
    }
    if (type === 'cancel' && this.beforeRedo) {
      Object.assign(this, this.beforeRedo, { status: 'completed', beforeRedo: undefined });
      return;
    }
    if (!isOpen) return;
    if (type === 'cancel') this.status = 'cancelled';
    if (type === 'decline' && command.linkId === this.links[signed]) this.status = 'declined';
    if (type === 'correctAddress' && position > signed && position <= this.links.length) {
      this.links[position - 1] = command.newLinkId;
      this.everyLink.push(command.newLinkId);
      if (position === signed + 1) this.turns.push(command.newTurnId);
    }
    if (type === 'recordSignature' && command.turnId === this.turns.at(-1)) {
      this.signatures.push({
        envelopeId: command.envelopeId,
        finalSha256: command.finalSha256,
        at: now,
      });
      if (this.signatures.length < this.links.length) this.turns.push(command.newTurnId);
      else Object.assign(this, { status: 'completed', beforeRedo: undefined });
    }
  }
}

/** A frozen state makes a decider that changes it in place throw. */
function frozen(value) {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  Object.values(value).forEach(frozen);
  return Object.freeze(value);
}

function attempt(state, command) {
  try {
    return { events: decide(state, command) };
  } catch (error) {
    if (!(error instanceof FreeSignError)) throw error;
    return { events: [], refusal: error.code };
  }
}

const ofType = (events, ...types) => events.filter(({ type }) => types.includes(type));
const isUnique = (values) => new Set(values).size === values.length;
const throughJson = (value) => JSON.parse(JSON.stringify(value));

// These use node:assert, since `expect` is too slow to call this often.
const INVARIANTS = {
  'the status, deadline and links are those of the model'({ after, model }) {
    assert.equal(after.status, model.status);
    assert.equal(after.expiresAt, model.deadline);
    assert.deepEqual(
      after.recipients.map(({ linkId }) => linkId),
      model.links,
    );
  },
  'signatures form a prefix, in the order in which they were given'({ after, model }) {
    for (const [i, { signed }] of after.recipients.entries())
      assert.deepEqual(signed, model.signatures[i]);
  },
  'a pending request has one open turn, which is the newest'({ after, model }) {
    if (after.status !== 'pending') return;
    const open = after.recipients.filter(({ signed, turnId }) => !signed && turnId);
    assert.deepEqual(
      open.map(({ position, turnId }) => [position, turnId]),
      [[model.signatures.length + 1, model.turns.at(-1)]],
    );
  },
  'a closed request accepts no signature'({ before, command, events }) {
    if (before.status === 'pending' && command.now <= before.expiresAt) return;
    assert.equal(ofType(events, 'turn.signed', 'request.completed').length, 0);
  },
  'each envelope is recorded once'({ after, command, history }) {
    const ids = ofType(history, 'turn.signed', 'turn.ignored').map(({ data }) => data.envelope_id);
    assert.ok(isUnique(ids));
    assert.deepEqual(after.envelopeIds, ids);
    if (command.type === 'recordSignature') assert.ok(ids.includes(command.envelopeId));
  },
  'each finalized file either counts or is superseded'({ after, history }) {
    const files = ofType(history, 'turn.signed', 'turn.ignored').map(
      ({ data }) => data.final_pdf_sha256,
    );
    const counted = after.recipients.flatMap(({ signed }) => signed?.finalSha256 ?? []);
    assert.deepEqual([...counted, ...after.supersededHashes].sort(), files.sort());
  },
  'completed means that everyone signed, and the completion names the last hash'({ after }) {
    const signatures = after.recipients.map(({ signed }) => signed);
    assert.equal(after.status === 'completed', signatures.every(Boolean));
    if (after.status !== 'completed') return;
    const completion = after.completions.at(-1);
    assert.equal(completion.final_pdf_sha256, signatures.at(-1).finalSha256);
    assert.deepEqual(
      completion.envelope_ids,
      signatures.map(({ envelopeId }) => envelopeId),
    );
  },
  'a mail id is never used for two mails, nor settled twice'({ before, after, history }) {
    assert.ok(isUnique(after.outbox.map(({ id }) => id)));
    assert.ok(after.mailCount >= before.mailCount);
    for (const mail of after.outbox) {
      assert.ok(mail.id <= after.mailCount);
      if (mail.id <= before.mailCount)
        assert.deepEqual(
          mail,
          before.outbox.find(({ id }) => id === mail.id),
        );
    }
    assert.ok(
      isUnique(ofType(history, 'mail.sent', 'mail.refused').map(({ data }) => data.mail_id)),
    );
  },
  'every opened turn calls for one mail'({ before, after, events }) {
    const calls = after.outbox.filter(
      ({ id, kind }) => id > before.mailCount && ['invitation', 'again'].includes(kind),
    );
    assert.deepEqual(
      calls.map(({ to }) => to),
      ofType(events, 'turn.opened').map(({ data }) => data.position),
    );
  },
  'nobody is called to sign out of turn'({ after, model }) {
    for (const { kind, to } of after.outbox) {
      if (!['invitation', 'again', 'reminder'].includes(kind)) continue;
      assert.equal(after.status, 'pending');
      assert.equal(to, model.signatures.length + 1);
    }
  },
  'a repeat adds nothing, unless it asks for another mail'({ after, command, events, refusal }) {
    if (command.type === 'remind' || command.type === 'correctAddress') return;
    const repeat = attempt(after, command);
    assert.equal(repeat.events.length, 0);
    const isRestored = ofType(events, 'request.restored').length > 0;
    if (command.type !== 'redo' && !isRestored) assert.equal(repeat.refusal, refusal);
  },
  'a refusal changes nothing'({ refusal, model, modelBefore }) {
    if (refusal) assert.equal(JSON.stringify(model), modelBefore);
  },
};

/** Replays as a table does: from stored events, with the state kept as JSON between them. */
function replayStored(history) {
  let state = initial;
  for (const event of history) {
    const stored = chainEvent(
      'req',
      EMPTY_CHAIN,
      'evt',
      { ...event, encrypted: undefined },
      NO_ORIGIN,
    );
    state = throughJson(evolve(state, toDomainEvent(stored, event.encrypted)));
  }
  // A stored event's data also holds its version.
  return { ...state, completions: state.completions.map(({ v, ...completion }) => completion) };
}

function play(size, moves, seen) {
  const model = new Model(size);
  const history = decide(initial, {
    type: 'create',
    now: START,
    id: 'req',
    documentSha256: 'original',
    senderHmac: 'sender',
    lifeSeconds: LIFE,
    recipients: model.links.map((link_id) => ({ link_id, fields: [] })),
    newTurnId: 'turn',
    encrypted: 'parties',
  });
  let state = history.reduce(evolve, initial);
  let now = START;
  for (const [n, move] of moves.entries()) {
    now = secondsAfter(now, move.seconds);
    const command = model.command(move, n, now);
    const before = frozen(state);
    const modelBefore = JSON.stringify(model);
    const { events, refusal } = attempt(before, command);
    state = events.reduce(evolve, before);
    history.push(...events);
    model.apply(command);
    if (refusal) seen.add(refusal);
    const step = { before, after: state, command, events, refusal, history, model, modelBefore };
    for (const [name, check] of Object.entries(INVARIANTS)) {
      try {
        check(step);
      } catch (cause) {
        throw new Error(`After move ${n} it is not so that ${name}.`, { cause });
      }
    }
  }
  for (const { type } of history) seen.add(type);
  expect(replayStored(history)).toEqual(state);
}

it('keeps its invariants, and replays to the same state, whatever comes in whatever order', () => {
  const seen = new Set();
  const property = fc.property(fc.integer({ min: 1, max: 4 }), moves, (size, moves) =>
    play(size, moves, seen),
  );
  fc.assert(property, { seed: 1, numRuns: 250 });

  // An invariant says nothing of a branch that no run has reached.
  const events = [
    'request.created',
    'request.completed',
    'request.cancelled',
    'request.expired',
    'request.reopened',
    'request.restored',
    'mail.due',
    'turn.opened',
    'turn.signed',
    'turn.ignored',
    'turn.declined',
    'turn.reset',
    'recipient.reminded',
    'recipient.corrected',
    'mail.sent',
    'mail.refused',
  ];
  const refusals = [
    'request_closed',
    'already_signed',
    'not_your_turn',
    'invitation_replaced',
    'recipient_not_found',
    'turn_not_done',
  ];
  expect(seen).toEqual(new Set([...events, ...refusals]));
});
