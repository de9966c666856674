// A carried part is one age file, stored as numbered pieces. Joined in order, they are that file.
import { createHash } from 'node:crypto';

/**
 * It passes nginx's default limit on a body, and a slow phone sends it before a time-out. Stored
 * parts are cut by it, so another size needs another `LAYOUT`.
 */
export const PIECE_BYTES = 1024 * 1024;

const LAYOUT = 'v1';

/** A part in the store. */
export interface StoredPart {
  /** The id of its upload. */
  id: string;
  size: number;
}

export function pieceNumbers(size: number): number[] {
  return Array.from({ length: Math.ceil(size / PIECE_BYTES) }, (_, number) => number);
}

/** Not above 0 for a piece that the part does not have. */
export function sizeOfPiece(size: number, number: number): number {
  return Math.min(PIECE_BYTES, size - number * PIECE_BYTES);
}

export const folderOf = (id: string): string => `${LAYOUT}/${id}`;

/** The names sort in order. */
export function pathOfPiece(id: string, number: number): string {
  return `${folderOf(id)}/${String(number).padStart(6, '0')}`;
}

export const hashOfPiece = (bytes: Uint8Array): string =>
  createHash('sha256').update(bytes).digest('hex');

/** A call to S3 is mostly waiting, so several go at once. */
export async function forEachPiece(
  size: number,
  work: (number: number) => Promise<void>,
): Promise<void> {
  const numbers = pieceNumbers(size);
  while (numbers.length > 0) await Promise.all(numbers.splice(0, 8).map(work));
}
