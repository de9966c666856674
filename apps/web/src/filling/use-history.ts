import { useCallback, useEffect, useState } from 'react';
import { historyOf, recorded, redone, undone } from './history.ts';

/** A value, and the ways to change it. */
export interface Edited<Value> {
  value: Value;
  /** Edits that follow each other under one `gesture` are undone together. */
  edit: (change: (value: Value) => Value, gesture?: string) => void;
  /** Undefined where there is nothing to undo. */
  undo: (() => void) | undefined;
  redo: (() => void) | undefined;
}

const TYPED_IN = 'textarea, input:not([type=checkbox], [type=radio]), dialog *';

/** Keeps a value with its history. Ctrl+Z and Ctrl+Y work wherever no text is being typed. */
export function useHistory<Value>(first: Value): Edited<Value> {
  const [history, setHistory] = useState(() => historyOf(first));
  const edit = useCallback<Edited<Value>['edit']>(
    (change, gesture) => setHistory((now) => recorded(now, change(now.present), gesture)),
    [],
  );

  useEffect(() => {
    const listening = new AbortController();
    const onKeyDown = (event: KeyboardEvent): void => {
      const key = event.key?.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
      if (event.target instanceof Element && event.target.matches(TYPED_IN)) return;
      event.preventDefault();
      setHistory(key === 'y' || event.shiftKey ? redone : undone);
    };
    const endGesture = (): void =>
      setHistory((now) => (now.gesture ? { ...now, gesture: undefined } : now));
    addEventListener('keydown', onKeyDown, listening);
    addEventListener('pointerdown', endGesture, { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);

  return {
    value: history.present,
    edit,
    undo: history.past.length > 0 ? () => setHistory(undone) : undefined,
    redo: history.future.length > 0 ? () => setHistory(redone) : undefined,
  };
}
