import { createHashState, type HashName, type HashState } from '@freesign/crypto';
import type { ByteSource } from './source.ts';

/** For one pass over a file, which can be long. */
export interface PassOptions {
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
  /** Gets each chunk while it is being hashed, so that a copy costs no second read. */
  copyTo?: (chunk: Uint8Array, offset: number) => Promise<unknown>;
}

const CHUNK = 4 * 1024 * 1024;

/**
 * Feeds a range to a hash. The next chunk is read, and this one copied, while this one is hashed.
 */
export async function hashRange(
  state: HashState,
  source: ByteSource,
  [start, end]: readonly [number, number],
  { signal, onProgress, copyTo }: PassOptions = {},
): Promise<HashState> {
  const buffers = end - start > CHUNK ? [new Uint8Array(CHUNK), new Uint8Array(CHUNK)] : [];
  const readAt = (offset: number, turn: number): Promise<Uint8Array> | undefined =>
    offset < end
      ? source.read(offset, Math.min(CHUNK, end - offset), buffers[turn % 2])
      : undefined;
  let chunk: Uint8Array | undefined = await readAt(start, 0);
  for (let turn = 1; chunk; turn++) {
    const offset = start + (turn - 1) * CHUNK;
    signal?.throwIfAborted();
    const pending = Promise.all([readAt(offset + CHUNK, turn), copyTo?.(chunk, offset)]);
    state.update(chunk);
    onProgress?.(offset + chunk.length, source.size);
    const [next] = await pending;
    chunk = next;
  }
  return state;
}

/**
 * Digests of a file's prefixes. Asked for in ascending order, any number of them cost one pass for
 * each algorithm.
 */
export class PrefixHasher {
  private readonly states = new Map<HashName, { offset: number; state: HashState }[]>();

  constructor(
    private readonly source: ByteSource,
    private readonly options: PassOptions = {},
  ) {}

  /** A hash state that has seen the first `length` bytes, and is the caller's to continue. */
  async upTo(name: HashName, length: number): Promise<HashState> {
    const known = this.states.get(name) ?? [{ offset: 0, state: await createHashState(name) }];
    this.states.set(name, known);
    const nearest = known.findLastIndex(({ offset }) => offset <= length);
    const checkpoint = known[nearest];
    if (!checkpoint) throw new RangeError(`A prefix cannot have ${length} bytes.`);
    const { offset, state } = checkpoint;
    if (offset === length) return state.copy();
    const reached = await hashRange(state.copy(), this.source, [offset, length], this.options);
    known.splice(nearest + 1, 0, { offset: length, state: reached });
    return reached.copy();
  }

  /**
   * The digest of the first `end` bytes without those of the gap: what a signature's ByteRange
   * covers.
   */
  async around(name: HashName, gap: readonly [number, number], end: number): Promise<Uint8Array> {
    const state = await this.upTo(name, gap[0]);
    await hashRange(state, this.source, [gap[1], end], this.options);
    return state.digest();
  }
}
