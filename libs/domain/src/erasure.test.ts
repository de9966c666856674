import fc from 'fast-check';
import {
  chainEvent,
  dataOf,
  EMPTY_CHAIN,
  NO_ORIGIN,
  personErased,
  stubOf,
  verifyChain,
} from './index.ts';

const ERASED_AT = '2026-03-01T12:00:00.000Z';

function followedBy(events, event) {
  const last = events.at(-1);
  const head = last ? { seq: last.seq, hash: last.event_hash } : EMPTY_CHAIN;
  return [...events, chainEvent('env', head, `evt${head.seq}`, event, NO_ORIGIN)];
}

const whole = [1, 2, 3, 4]
  .map((n) => ({ type: 'test', at: '2026-01-01T00:00:00.000Z', data: { name: `Ada ${n}` } }))
  .reduce(followedBy, []);

const stubbed = (events, seqs) =>
  events.map((event) => (seqs.includes(event.seq) ? stubOf(event) : event));

function erased(events, seqs, at = ERASED_AT) {
  const named = events.filter(({ seq }) => seqs.includes(seq));
  return stubbed(followedBy(events, personErased(named, 'request', at)), seqs);
}

it('keeps only the place, type, time and hashes of an erased event', () => {
  expect(stubOf(whole[1])).toEqual({
    id: 'evt1',
    envelope_id: 'env',
    seq: 2,
    event_type: 'test',
    created_at: '2026-01-01T00:00:00.000Z',
    event_hash: whole[1].event_hash,
    prev_event_hash: whole[0].event_hash,
    erased: true,
  });
  expect(dataOf({ ...whole[1], erased: true })).toEqual({});
});

it('counts the stubs that an erasure names, and finds the attested head among them', () => {
  const verdict = verifyChain(erased(whole, [1, 2, 4]), whole[3].event_hash);
  expect(verdict).toMatchObject({ valid: true, erased_count: 3, erased_at: ERASED_AT });
  expect(verdict.events.filter((each) => each.erased_at).map(({ seq }) => seq)).toEqual([1, 2, 4]);
});

it('dates each stub by its own erasure', () => {
  const later = '2026-04-01T00:00:00.000Z';
  const verdict = verifyChain(erased(erased(whole, [3]), [1], later), null);
  expect(verdict).toMatchObject({ valid: true, erased_count: 2, erased_at: later });
  expect(verdict.events.slice(0, 3).map((each) => each.erased_at)).toEqual([
    later,
    undefined,
    ERASED_AT,
  ]);
});

it('says nothing of erasure where no event is a stub', () => {
  expect(JSON.stringify(verifyChain(whole, null))).not.toContain('erased');
});

const erasure = (data) => ({ type: 'person.erased', at: ERASED_AT, data });
const afterAnErasure = followedBy(followedBy(whole, erasure({ seqs: [6] })), {
  type: 'test',
  at: ERASED_AT,
  data: {},
});
const widened = (event) =>
  event.seq === 5 ? { ...event, event_data_json: '{"seqs":[1,2]}' } : event;

it.each([
  ['there is no erasure', 2, stubbed(whole, [2])],
  ['the erasure names others', 3, stubbed(erased(whole, [1, 2]), [3])],
  ['the erasure was cut off', 1, erased(whole, [1, 2]).slice(0, -1)],
  ['the erasure was edited', 1, stubbed(erased(whole, [1]), [2]).map(widened)],
  ['the erasure came before it', 6, stubbed(afterAnErasure, [6])],
  ['it is an erasure itself', 5, erased(followedBy(whole, erasure({ seqs: [] })), [5])],
  ['the erasure has no list', 1, stubbed(followedBy(whole, erasure({ seqs: '1' })), [1])],
])('breaks at a stub where %s', (_, broken_at, events) => {
  expect(verifyChain(events, null)).toMatchObject({
    valid: false,
    reason: 'unexplained_stub',
    broken_at,
  });
});

it('notices a change to any member of any stub, and any stub that is dropped', () => {
  const events = erased(whole, [1, 2, 3, 4]);
  const members = fc.constantFrom(...Object.keys(events[0]));
  fc.assert(
    fc.property(fc.nat(3), members, fc.string(), (index, member, text) => {
      const changed = events.with(index, { ...events[index], [member]: `~${text}` });
      expect(verifyChain(changed, null).valid).toBe(false);
      expect(verifyChain(events.toSpliced(index, 1), null).valid).toBe(false);
    }),
    { seed: 1 },
  );
});

it('notices a hash that was replaced on both sides of a link between stubs', () => {
  const events = erased(whole, [1, 2, 3, 4]);
  const other = 'f'.repeat(64);
  const changed = events
    .with(1, { ...events[1], event_hash: other })
    .with(2, { ...events[2], prev_event_hash: other });
  expect(verifyChain(changed, null).valid).toBe(false);
});
