// On a phone, fetching and starting a worker takes seconds. So one can be started while the person
// is still choosing a file.
import { FreeSignError } from '@freesign/crypto';

export interface StartedWorker {
  worker: Worker;
  /** Rejects if its script cannot be loaded or run. */
  failed: Promise<never>;
}

export const notLoaded = (what: string): FreeSignError =>
  new FreeSignError(
    'unreachable',
    `${what} could not be loaded. Check the connection, and try again.`,
    { params: { reason: 'not_loaded' } },
  );

const spares = new Map<string, StartedWorker>();

function start(script: string): StartedWorker {
  // Looked up at run time, so that the bundler leaves the prebuilt worker alone.
  const worker = new globalThis.Worker(script, { type: 'module' });
  const failed = new Promise<never>((_, reject) => {
    worker.onerror = () => reject(notLoaded('A part of this page'));
  });
  // The connection may be back by the time that a worker is needed.
  failed.catch(() => spares.get(script)?.worker === worker && spares.delete(script));
  return { worker, failed };
}

export function keepWorkerReady(script: string): void {
  if (!spares.has(script)) spares.set(script, start(script));
}

/** A worker that has done nothing yet. The caller ends it. */
export function takeWorker(script: string): StartedWorker {
  const started = spares.get(script) ?? start(script);
  spares.delete(script);
  return started;
}
