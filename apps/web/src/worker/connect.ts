import { FreeSignError } from '@freesign/crypto';
import { proxy, wrap, type Remote } from 'comlink';
import { keepErrorCodes } from './errors.ts';
import type { Work } from './worker.ts';

const notLoaded = (what: string): FreeSignError =>
  new FreeSignError(
    'unreachable',
    `${what} could not be loaded. Check the connection, and try again.`,
    { params: { reason: 'not_loaded' } },
  );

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
export function inWorker<Result>(
  signal: AbortSignal,
  task: (work: Remote<Work>) => Promise<Result>,
): Promise<Result> {
  keepErrorCodes();
  // Looked up at run time, so that the bundler leaves the prebuilt worker alone.
  const worker = new globalThis.Worker('/generated/worker.js', { type: 'module' });
  signal.addEventListener('abort', () => worker.terminate());
  return new Promise((resolve, reject) => {
    worker.onerror = () => reject(notLoaded('A part of this page'));
    task(wrap<Work>(worker)).then(resolve, reject);
  });
}
