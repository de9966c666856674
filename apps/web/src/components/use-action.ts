import { messageOf } from '@freesign/crypto';
import { useCallback, useRef, useState } from 'react';

export interface Action {
  /** Ignored while other work runs, so that a double click does nothing twice. */
  run: (work: () => Promise<unknown>) => void;
  isBusy: boolean;
  problem: string | undefined;
}

/** Runs what a button starts, and keeps whether it is busy and how it failed. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false, problem: undefined });
  const isRunning = useRef(false);
  const run = useCallback((work: () => Promise<unknown>) => {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true, problem: undefined });
    void work()
      .then(() => undefined, messageOf)
      .then((problem) => {
        isRunning.current = false;
        setState({ isBusy: false, problem });
      });
  }, []);
  return { ...state, run };
}
