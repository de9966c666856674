import { useCallback, useEffect, useState } from 'react';
import type { Filling } from './filling.ts';
import { historyOf, recorded, redone, undone } from './history.ts';

/** What the signer has put into the document, and the ways to change it. */
export interface FillingState {
  filling: Filling;
  /** Edits that follow each other under one `gesture` are undone together. */
  edit: (change: (filling: Filling) => Filling, gesture?: string) => void;
  /** Undefined where there is nothing to undo. */
  undo: (() => void) | undefined;
  redo: (() => void) | undefined;
}

const TYPED_IN = 'textarea, input:not([type=checkbox], [type=radio]), dialog *';

/** Keeps the filling with its history. Ctrl+Z and Ctrl+Y work wherever no text is being typed. */
export function useFilling(first: Filling): FillingState {
  const [history, setHistory] = useState(() => historyOf(first));
  const edit = useCallback<FillingState['edit']>(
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
    filling: history.present,
    edit,
    undo: history.past.length > 0 ? () => setHistory(undone) : undefined,
    redo: history.future.length > 0 ? () => setHistory(redone) : undefined,
  };
}
