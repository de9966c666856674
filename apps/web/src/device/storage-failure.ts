// Whether the browser has refused to save something that a reload would need.
import { useSyncExternalStore } from 'react';

let hasFailed = false;
const listeners = new Set<() => void>();

/** It stays true for the page's life: a later write that works does not bring back the lost one. */
export const hasStorageFailed = (): boolean => hasFailed;

/** For a write whose loss the person must hear of. False where storage is blocked or full. */
export async function saveOrWarn(write: () => Promise<void>): Promise<boolean> {
  try {
    await write();
    return true;
  } catch {
    hasFailed = true;
    for (const listener of listeners) listener();
    return false;
  }
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useStorageFailure = (): boolean =>
  useSyncExternalStore(subscribe, hasStorageFailed, () => false);
