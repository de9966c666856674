import { hasCode, messageOf } from '@freesign/crypto';
import { proxy, type Remote } from 'comlink';
import { useEffect, useRef, useState } from 'react';
import { inWorker } from '../worker/connect.ts';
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

export interface FileTask<Result> {
  state: FileState<Result>;
  start: (file: File, password?: string) => void;
  reset: () => void;
}

type Task<Result> = (
  work: Remote<Work>,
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
export function useFileTask<Result>(task: Task<Result>): FileTask<Result> {
  const [state, setState] = useState<FileState<Result>>({ step: 'choosing' });
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  const reset = (): void => {
    running.current?.abort();
    setState({ step: 'choosing' });
  };
  const start = (file: File, password = ''): void => {
    running.current?.abort();
    running.current = new AbortController();
    const { signal } = running.current;
    const show = (next: FileState<Result>): void => {
      if (!signal.aborted) setState(next);
    };
    const onProgress = proxy((done: number, total: number) =>
      setState((now) =>
        now.step === 'reading' && !signal.aborted ? { ...now, share: done / total } : now,
      ),
    );
    show({ step: 'reading', file, share: 0 });
    inWorker(signal, (work) => task(work, { file, password }, onProgress)).then(
      (result) => show({ step: 'done', file, password, result }),
      (error: unknown) => {
        show(
          needsPassword(error)
            ? { step: 'locked', file, problem: messageOf(error) }
            : { step: 'choosing', problem: messageOf(error) },
        );
      },
    );
  };
  return { state, start, reset };
}
