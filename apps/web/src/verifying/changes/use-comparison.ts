import type { SignatureReport } from '@freesign/verifier';
import { useEffect, useState } from 'react';
import type { Chosen } from '../../components/use-file-task.ts';
import { useDelayedTask } from '../../document/use-delayed-task.ts';
import { comparePage, openVersions, type ComparedPage, type Versions } from './versions.ts';

export interface Comparison {
  step: 'opening' | 'failed' | 'comparing' | 'paused' | 'done';
  pages: ComparedPage[];
  total: number;
  resume: () => void;
  pause: () => void;
}

/** So many pages are compared without being asked for. */
const FIRST_PAGES = 30;
/** A run pauses once it has found so many pages to show, which bounds the pictures in memory. */
const SHOWN_IN_A_RUN = 10;

/** Compares a signature's version with the whole file, a page at a time. */
export function useComparison(chosen: Chosen, signature: SignatureReport): Comparison {
  const [versions, setVersions] = useState<Versions | 'failed'>();
  const [pages, setPages] = useState<ComparedPage[]>([]);
  // How many pages the present run may compare. None while it is paused.
  const [allowance, setAllowance] = useState(FIRST_PAGES);
  const opened = typeof versions === 'object' ? versions : undefined;
  const isDone = pages.length === opened?.pairs.length;
  const isOver = isDone || versions === 'failed';

  // Each open version has a worker, which ends as soon as nothing is left to draw.
  useEffect(() => {
    if (isOver) return;
    const open = new AbortController();
    void openVersions(chosen, signature, open.signal)
      .catch(() => 'failed' as const)
      .then((result) => {
        if (!open.signal.aborted) setVersions(result);
      });
    return () => open.abort();
  }, [isOver]);

  useDelayedTask(
    async (signal) => {
      if (!opened) return;
      let shown = 0;
      for (const pair of opened.pairs.slice(pages.length, pages.length + allowance)) {
        const page = await comparePage(opened, pair, signal);
        signal.throwIfAborted();
        setPages((earlier) => [...earlier, page]);
        if (page.outcome !== 'same') shown++;
        if (shown === SHOWN_IN_A_RUN) break;
      }
      setAllowance(0);
    },
    { delay: 0 },
    [opened, allowance],
  );

  const stepOf = (): Comparison['step'] => {
    if (!opened) return versions ? 'failed' : 'opening';
    if (isDone) return 'done';
    return allowance > 0 ? 'comparing' : 'paused';
  };
  return {
    step: stepOf(),
    pages,
    total: opened?.pairs.length ?? 0,
    resume: () => setAllowance(Infinity),
    pause: () => setAllowance(0),
  };
}
