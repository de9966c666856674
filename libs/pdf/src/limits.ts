import { FreeSignError } from '@freesign/crypto';

const MIB = 1024 * 1024;

/** What bounds the time and memory that a hostile file can cost. */
export const LIMITS = {
  fileBytes: 2048 * MIB,
  /** What signing may add, so that a file at the limit can still be read once it is signed. */
  appendedBytes: 64 * MIB,
  nesting: 100,
  objectBytes: 16 * MIB,
  valuesInObject: 1_000_000,
  decodedStreamBytes: 32 * MIB,
  sections: 2000,
  crossReferenceBytes: 64 * MIB,
  treeNodes: 200_000,
};

/** The error for a file that asks for more than `LIMITS` allows. */
export function pastLimit(what: string, reason?: 'file_size'): FreeSignError {
  return new FreeSignError('pdf_limit_exceeded', `This PDF is past a limit: ${what}.`, {
    params: reason ? { reason } : { detail: what },
  });
}

/** The error for a file whose structure cannot be read. */
export function damaged(what: string, reason?: 'altered'): FreeSignError {
  return new FreeSignError(
    'pdf_damaged',
    `This PDF is damaged: ${what}. Export it again, or ask for a new copy.`,
    { params: reason ? { reason } : { detail: what } },
  );
}

/** A size as a message shows it. */
export const mebibytes = (bytes: number): string => `${bytes / MIB} MiB`;
