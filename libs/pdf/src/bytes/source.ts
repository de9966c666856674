import { concat, FreeSignError } from '@freesign/crypto';

/** Random access to a file that need not fit in memory. */
export interface ByteSource {
  readonly size: number;
  /**
   * Reads up to `length` bytes, fewer only at the end. The result may be a view of `scratch`, where
   * one is given.
   */
  read(offset: number, length: number, scratch?: Uint8Array): Promise<Uint8Array>;
}

/** A file that is already in memory. */
export function bytesSource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read: (offset, length) => Promise.resolve(bytes.subarray(offset, offset + length)),
  };
}

const changedOnDisk = (cause?: unknown): FreeSignError =>
  new FreeSignError(
    'file_changed',
    'The file was changed or moved while it was open. Choose it again.',
    { cause },
  );

/** A browser's File or Blob, read in pieces as they are needed. */
export function blobSource(blob: Blob): ByteSource {
  return {
    size: blob.size,
    async read(offset, length) {
      try {
        return new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
      } catch (cause) {
        throw changedOnDisk(cause);
      }
    },
  };
}

/** The part of Node's FileHandle that is needed. */
export interface OpenFile {
  stat(): Promise<{ size: number }>;
  read(
    buffer: Uint8Array,
    offset: number,
    length: number,
    position: number,
  ): Promise<{ bytesRead: number }>;
}

/** @example const source = await fileSource(await fs.promises.open('contract.pdf')); */
export async function fileSource(file: OpenFile): Promise<ByteSource> {
  const { size } = await file.stat();
  return {
    size,
    async read(offset, length, scratch) {
      const wanted = Math.max(0, Math.min(length, size - offset));
      const bytes = scratch?.subarray(0, wanted) ?? new Uint8Array(wanted);
      for (let filled = 0; filled < wanted;) {
        const { bytesRead } = await file.read(bytes, filled, wanted - filled, offset + filled);
        if (bytesRead === 0) throw changedOnDisk();
        filled += bytesRead;
      }
      return bytes;
    },
  };
}

/** The first `size` bytes of a source, without a copy. */
export function prefixOf(source: ByteSource, size: number): ByteSource {
  return {
    size,
    read: (offset, length, scratch) =>
      source.read(offset, Math.max(0, Math.min(length, size - offset)), scratch),
  };
}

/** A source with bytes appended, without a copy. */
export function followedBy(source: ByteSource, tail: Uint8Array): ByteSource {
  return {
    size: source.size + tail.length,
    async read(offset, length, scratch) {
      const end = offset + length - source.size;
      if (end <= 0) return source.read(offset, length, scratch);
      const rest = tail.subarray(Math.max(0, offset - source.size), end);
      return offset >= source.size
        ? rest
        : concat([await source.read(offset, source.size - offset), rest]);
    },
  };
}

const BLOCK = 32 * 1024;
const CACHED_BLOCKS = 128;

/**
 * Objects are small and lie close together, and each read of a Blob is a round trip to another
 * process.
 */
export function cached(source: ByteSource): ByteSource {
  const blocks = new Map<number, Promise<Uint8Array>>();
  const block = (index: number): Promise<Uint8Array> => {
    const known = blocks.get(index);
    if (known) return known;
    if (blocks.size >= CACHED_BLOCKS) {
      const [oldest = 0] = blocks.keys();
      blocks.delete(oldest);
    }
    const reading = source.read(index * BLOCK, BLOCK);
    blocks.set(index, reading);
    return reading;
  };
  return {
    size: source.size,
    async read(offset, length, scratch) {
      if (length > BLOCK) return source.read(offset, length, scratch);
      const index = Math.floor(offset / BLOCK);
      const start = offset - index * BLOCK;
      const head = (await block(index)).subarray(start, start + length);
      return start + length <= BLOCK
        ? head
        : concat([head, (await block(index + 1)).subarray(0, start + length - BLOCK)]);
    },
  };
}
