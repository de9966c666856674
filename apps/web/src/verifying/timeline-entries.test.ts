import { foldable } from './timeline-entries.ts';

const HOLDS = { tone: 'ok', status: 'entry.holds', afterwards: [] };

/** The places of the folded entries, among signatures that hold unless `others` says otherwise. */
function foldedAmong(length, others = {}) {
  const entries = Array.from({ length }, (_, i) => ({ ...HOLDS, ...others[i] }));
  return foldable(entries).map((entry) => entries.indexOf(entry));
}

it('folds the middle of a long timeline, and nothing of a short one', () => {
  expect(foldedAmong(6)).toEqual([]);
  expect(foldedAmong(8)).toEqual([2, 3, 4, 5]);
});

it('never folds a failure, a caution, a later change, or a change of standing', () => {
  const broken = { tone: 'fail', status: 'entry.broken' };
  const caveat = { tone: 'warn', status: 'entry.caveat' };
  const unconfirmed = { tone: 'warn', status: 'entry.unconfirmed' };
  const others = { 2: broken, 3: broken, 4: caveat, 5: caveat, 6: unconfirmed, 7: unconfirmed };
  expect(foldedAmong(13, { ...others, 9: { afterwards: [{ allowed: true }] } })).toEqual([7, 10]);
});
