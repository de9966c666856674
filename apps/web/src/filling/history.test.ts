import { historyOf, recorded, redone, undone } from './history.ts';

it('undoes one gesture at a time, and redoes it', () => {
  const typed = recorded(recorded(historyOf(''), 'a', 'typing'), 'ab', 'typing');
  const moved = recorded(typed, 'moved', 'drag');
  expect(undone(moved).present).toBe('ab');
  expect(undone(undone(moved)).present).toBe('');
  expect(redone(redone(undone(undone(moved)))).present).toBe('moved');
});

it('keeps what an undo went back to when the same gesture starts again', () => {
  const back = undone(recorded(recorded(historyOf(0), 1), 2, 'drag'));
  const again = recorded(back, 3, 'drag');
  expect(undone(again).present).toBe(1);
  expect(redone(again)).toBe(again);
});

it('stays where it is with nothing to undo', () => {
  const start = historyOf(0);
  expect(undone(start)).toBe(start);
});
