import { useEffect, type DependencyList } from 'react';

/**
 * Starts `task` once `dependencies` have held still for `delay` milliseconds, and aborts it when
 * they change. `onFailure` hears only of a task that was not aborted.
 */
export function useDelayedTask(
  task: (signal: AbortSignal) => Promise<void>,
  { delay, onFailure }: { delay: number; onFailure?: () => void },
  dependencies: DependencyList,
): void {
  useEffect(() => {
    const running = new AbortController();
    const timer = setTimeout(() => {
      task(running.signal).catch(() => {
        if (!running.signal.aborted) onFailure?.();
      });
    }, delay);
    return () => {
      clearTimeout(timer);
      running.abort();
    };
  }, dependencies);
}
