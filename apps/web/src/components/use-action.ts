import { useCallback, useRef, useState } from 'react';
import { useErrorText } from '../language/use-error-text.ts';

export interface Action {
  /** Ignored while other work runs, so that a double click does nothing twice. */
  run: (work: () => Promise<unknown>) => void;
  isBusy: boolean;
  problem: string | undefined;
}

interface Failure {
  error: unknown;
}

/** Runs what a button starts, and keeps whether it is busy and how it failed. */
export function useAction(): Action {
  const errorText = useErrorText();
  const [state, setState] = useState<{ isBusy: boolean; failure?: Failure }>({ isBusy: false });
  const isRunning = useRef(false);
  const run = useCallback((work: () => Promise<unknown>) => {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    void work()
      .then(
        () => undefined,
        (error: unknown): Failure => ({ error }),
      )
      .then((failure) => {
        isRunning.current = false;
        setState({ isBusy: false, failure });
      });
  }, []);
  return { run, isBusy: state.isBusy, problem: state.failure && errorText(state.failure.error) };
}
