import { hasCode } from '@freesign/crypto';
import { proxy, type Remote } from 'comlink';
import { useEffect, useRef, useState } from 'react';
import { prepareRenderer } from '../document/renderer.ts';
import { useErrorText } from '../language/use-error-text.ts';
import { inWorker, SIGNING_WORKER, WHOLE_WORKER } from '../worker/connect.ts';
import type { SigningWork } from '../worker/signing-work.ts';
import { keepWorkerReady } from '../worker/spare-workers.ts';
import type { Work } from '../worker/worker.ts';

/** The PDF that the user chose, and its password, which is empty where it needs none. */
export interface Chosen {
  file: File;
  password: string;
}

/** How far the work on a chosen file has come. */
export type FileState<Result> =
  | { step: 'choosing'; problem?: string }
  | { step: 'reading'; file: File; share: number }
  | { step: 'locked'; file: File; problem: string }
  | ({ step: 'done'; result: Result } & Chosen);

/** A failure is kept as it was thrown, so that its text follows the page's language. */
type Kept<Result> = FileState<Result> | { step: 'failed'; file: File; error: unknown };

export interface FileTask<Result> {
  state: FileState<Result>;
  start: (file: File, password?: string) => void;
  reset: () => void;
  /** Fetches and starts what any file will need, before one is chosen. */
  prepare: () => void;
}

type Task<Result, Offered> = (
  work: Remote<Offered>,
  chosen: Chosen,
  onProgress: (done: number, total: number) => void,
) => Promise<Result>;

/** Whether a password, or a better one, may open the file. */
export const needsPassword = (error: unknown): boolean =>
  hasCode(error, 'pdf_password_required', 'pdf_password_wrong', 'pdf_signing_forbidden');

/**
 * Long work on a chosen PDF: in a worker, with progress, a way to cancel, and a password where one
 * is needed.
 */
export function useFileTask<Result>(
  task: Task<Result, Work>,
  { showsPages = true } = {},
): FileTask<Result> {
  return useTaskIn(WHOLE_WORKER, task, showsPages);
}

/** The same with the smaller worker, for a page that verifies nothing. */
export function useSigningTask<Result>(task: Task<Result, SigningWork>): FileTask<Result> {
  return useTaskIn(SIGNING_WORKER, task, true);
}

function useTaskIn<Result, Offered>(
  script: string,
  task: Task<Result, Offered>,
  showsPages: boolean,
): FileTask<Result> {
  const errorText = useErrorText();
  const [state, setState] = useState<Kept<Result>>({ step: 'choosing' });
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  const prepare = (): void => {
    keepWorkerReady(script);
    if (showsPages) prepareRenderer();
  };
  const reset = (): void => {
    running.current?.abort();
    setState({ step: 'choosing' });
  };
  const start = (file: File, password = ''): void => {
    running.current?.abort();
    running.current = new AbortController();
    const { signal } = running.current;
    const show = (next: Kept<Result>): void => {
      if (!signal.aborted) setState(next);
    };
    const onProgress = proxy((done: number, total: number) =>
      setState((now) =>
        now.step === 'reading' && !signal.aborted ? { ...now, share: done / total } : now,
      ),
    );
    show({ step: 'reading', file, share: 0 });
    if (showsPages) prepareRenderer();
    const run = (work: Remote<Offered>): Promise<Result> =>
      task(work, { file, password }, onProgress);
    inWorker(signal, run, script).then(
      (result) => show({ step: 'done', file, password, result }),
      (error: unknown) => show({ step: 'failed', file, error }),
    );
  };
  if (state.step !== 'failed') return { state, start, reset, prepare };
  const problem = errorText(state.error);
  const shown: FileState<Result> = needsPassword(state.error)
    ? { step: 'locked', file: state.file, problem }
    : { step: 'choosing', problem };
  return { state: shown, start, reset, prepare };
}
