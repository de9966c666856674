import { refuse } from '@freesign/domain';
import type { Api } from '../api.ts';
import type { Ciphertext } from './encryption.ts';

/** How far a long step has come, in bytes. */
export type OnProgress = (done: number, total: number) => void;

export interface UploadOptions {
  onProgress?: OnProgress;
  signal?: AbortSignal;
}

/** These are on their way while the next is encrypted. More would only cost memory. */
const IN_FLIGHT = 4;

/**
 * Sends ciphertext in numbered pieces, each a request of its own, since Safari and Firefox cannot
 * stream one.
 */
export async function uploadPieces(
  api: Api,
  { upload_id, piece_size }: { upload_id: string; piece_size: number },
  ciphertext: Ciphertext,
  { onProgress, signal }: UploadOptions = {},
): Promise<void> {
  if (!Number.isInteger(piece_size) || piece_size < 1)
    refuse('unexpected_answer', 'The server did not say how to upload the file.');
  const inFlight: Promise<void>[] = [];
  let sent = 0;
  async function put(n: number, piece: Uint8Array): Promise<void> {
    await api.upload(`/api/uploads/${upload_id}/pieces/${n}`, piece);
    sent += piece.length;
    onProgress?.(sent, ciphertext.size);
  }
  onProgress?.(0, ciphertext.size);
  for (let n = 0; n * piece_size < ciphertext.size; n++) {
    if (inFlight.length === IN_FLIGHT) await inFlight.shift();
    signal?.throwIfAborted();
    const putting = put(n, await ciphertext.next(piece_size));
    // Its failure is thrown where it is awaited, which may be later than it happens.
    putting.catch(() => undefined);
    inFlight.push(putting);
  }
  await Promise.all(inFlight);
}
