import { givenFor } from '../../../test/support/given.ts';
import { checkpointsDecider } from './checkpoints.ts';
import { cosignaturesDecider } from './cosignatures.ts';

const given = givenFor(checkpointsDecider);
const now = '2026-01-01T00:00:00.000Z';
const begin = (origin, type = 'begin') => ({ type, now, origin, log_key: `${origin}+key` });
const refused = (origin, witness = 'w') => ({
  type: 'recordRefusal',
  now,
  refusal: { origin, witness, fault: 'shorter', tree_size: 1, witness_size: 2 },
});

it('keeps the first origin, whatever a later start proposes', () =>
  given(begin('a')).when(begin('b')).thenHappens());

it("records a witness's refusal once", () =>
  given(begin('a'), refused('a')).when(refused('a')).thenHappens());

it('ends only the alarm that is dismissed', () =>
  given(begin('a'), refused('a', 'v'), refused('a', 'w'))
    .when({ type: 'dismiss', now, witness: 'v' })
    .thenState({ alarms: [{ witness: 'w' }] }));

it('ends every alarm with a new origin, and keeps the earlier origin', () =>
  given(begin('a'), refused('a'))
    .when(begin('b', 'beginAnew'))
    .thenState({ alarms: [], origins: [{ origin: 'a' }, { origin: 'b' }] }));

it('ignores a late refusal of an earlier origin', () =>
  given(begin('a'), begin('b', 'beginAnew')).when(refused('a')).thenHappens());

it('never returns to an origin', () =>
  given(begin('a'), begin('b', 'beginAnew'))
    .when(begin('a', 'beginAnew'))
    .thenRefused('origin_used'));

it('keeps one cosignature of each witness on a checkpoint', () => {
  const by = (witness) => ({
    now,
    cosignature: { origin: 'a', tree_size: 1, root_hash: '', witness, line: '' },
  });
  const cosigned = givenFor(cosignaturesDecider)(by('v'));
  cosigned.when(by('v')).thenHappens();
  cosigned.when(by('w')).thenHappens('checkpoint.cosigned');
});
