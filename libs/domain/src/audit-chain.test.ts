import fc from 'fast-check';
import { chainEvent, EMPTY_CHAIN, eventHash, NO_ORIGIN } from './audit-chain.ts';
import { verifyChain } from './verify-chain.ts';

function chain(text = 'original') {
  const events = [];
  for (let i = 0; i < 4; i++) {
    const head = i ? { seq: i, hash: events[i - 1].event_hash } : EMPTY_CHAIN;
    events.push(
      chainEvent(
        'env',
        head,
        `evt${i}`,
        { type: 'test', at: '2026-01-01T00:00:00.000Z', data: { text } },
        NO_ORIGIN,
      ),
    );
  }
  return events;
}

const edited = (index, changes) =>
  chain().map((event, i) => (i === index ? { ...event, ...changes } : event));
const rehashed = (event) => ({ ...event, event_hash: eventHash(event) });

it.each([
  ['hash_mismatch', 2, edited(1, { event_type: 'other' })],
  ['hash_mismatch', 2, edited(1, { created_at: '2020-01-01T00:00:00.000Z' })],
  ['broken_link', 3, edited(1, { event_type: 'other' }).map(rehashed)],
  ['broken_link', 3, chain().toSpliced(1, 1)],
  ['seq_bad_start', 2, edited(0, { seq: 2 })],
  ['seq_gap', 9, edited(2, { seq: 9 })],
  ['seq_duplicate', 2, edited(2, { seq: 2 })],
  ['head_mismatch', null, chain('forged')],
])('names %s at %s', (reason, broken_at, events) => {
  expect(verifyChain(events, chain()[2].event_hash)).toMatchObject({
    valid: false,
    reason,
    broken_at,
  });
});

it('accepts an attested head that later events follow', () => {
  expect(verifyChain(chain(), chain()[2].event_hash)).toMatchObject({
    valid: true,
    head_checked: true,
    head_match: true,
  });
});

it('notices a change to any hashed member of any event', () => {
  const members = fc.constantFrom(...Object.keys(chain()[0]).filter((key) => key !== 'id'));
  fc.assert(
    fc.property(
      fc.nat(3),
      members,
      fc.string(),
      (index, member, text) => !verifyChain(edited(index, { [member]: `~${text}` }), null).valid,
    ),
  );
});
