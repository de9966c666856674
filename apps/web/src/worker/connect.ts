import { proxy, wrap, type Remote } from 'comlink';
import { keepErrorCodes } from './errors.ts';
import { notLoaded, takeWorker } from './spare-workers.ts';
import type { Work } from './worker.ts';

/** Does all of `Work`. */
export const WHOLE_WORKER = '/generated/worker.js';
/** Does only `SigningWork`. */
export const SIGNING_WORKER = '/generated/signing-worker.js';

/** Loads a font for the worker. The page fetches it, so that the traffic panel sees it. */
export const fonts = proxy(async (file: string): Promise<Uint8Array> => {
  const response = await fetch(`/generated/fonts/${file}`).catch(() => undefined);
  if (!response?.ok) throw notLoaded('A font');
  return new Uint8Array(await response.arrayBuffer());
});

/**
 * Runs a task in a new worker, which lives until the signal fires. Ending the worker is how long
 * work is cancelled.
 */
export function inWorker<Result, Offered = Work>(
  signal: AbortSignal,
  task: (work: Remote<Offered>) => Promise<Result>,
  script = WHOLE_WORKER,
): Promise<Result> {
  keepErrorCodes();
  const { worker, failed } = takeWorker(script);
  signal.addEventListener('abort', () => worker.terminate());
  return Promise.race([task(wrap<Offered>(worker)), failed]);
}

/** Runs a task in a new worker, and ends the worker with it. The result can hold no proxy. */
export async function onceInWorker<Result>(
  task: (work: Remote<Work>) => Promise<Result>,
): Promise<Result> {
  const done = new AbortController();
  try {
    return await inWorker(done.signal, task);
  } finally {
    done.abort();
  }
}
