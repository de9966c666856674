/** A value, with those that undo and redo lead to. */
export interface History<Value> {
  past: Value[];
  present: Value;
  future: Value[];
  /** What made the present, where the same may go on: a drag, or typing in one place. */
  gesture?: string;
}

const MAX_STEPS = 200;

export const historyOf = <Value>(present: Value): History<Value> => ({
  past: [],
  present,
  future: [],
});

/** Changes that follow each other within one gesture are undone together. */
export function recorded<Value>(
  history: History<Value>,
  next: Value,
  gesture?: string,
): History<Value> {
  const { past, present } = history;
  if (next === present) return history;
  const goesOn = gesture !== undefined && gesture === history.gesture;
  return {
    past: goesOn ? past : [...past, present].slice(-MAX_STEPS),
    present: next,
    future: [],
    gesture,
  };
}

export function undone<Value>(history: History<Value>): History<Value> {
  const { past, present, future } = history;
  const previous = past.at(-1);
  if (previous === undefined) return history;
  return { past: past.slice(0, -1), present: previous, future: [present, ...future] };
}

export function redone<Value>(history: History<Value>): History<Value> {
  const [next, ...future] = history.future;
  if (next === undefined) return history;
  return { past: [...history.past, history.present], present: next, future };
}
