import { FreeSignError } from '@freesign/crypto';
import type { StoredPart } from './pieces.ts';

/** Where the pieces lie. A call fails only with `files_full` or `files_unavailable`. */
export interface FileStore {
  /** Fails where it is known beforehand that so many bytes will not fit. */
  mustHaveRoom(size: number): Promise<void>;
  /** The piece is durable when this returns. Nobody ever reads half of one. */
  put(id: string, number: number, bytes: Uint8Array): Promise<void>;
  get(id: string, number: number): Promise<Buffer | undefined>;
  has(id: string, number: number): Promise<boolean>;
  /** Removes whichever of its pieces are there. */
  remove(part: StoredPart): Promise<void>;
}

export function storeIsFull(cause: unknown): FreeSignError {
  return new FreeSignError(
    'files_full',
    'The server has no room left for files. Tell its operator, and try again later.',
    { cause },
  );
}

export function storeIsAway(cause: unknown): FreeSignError {
  return new FreeSignError(
    'files_unavailable',
    'The server cannot reach the place where it keeps files. ' +
      'Try again shortly, and tell its operator if this lasts.',
    { cause },
  );
}
