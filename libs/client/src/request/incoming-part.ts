import { FreeSignError } from '@freesign/crypto';
import { decrypterFor, isForAnotherKey, wrongKey } from './encryption.ts';

/** Decrypts one age file as its chunks arrive. A writer waits until its chunk is taken. */
export class IncomingPart {
  private readonly writer: WritableStreamDefaultWriter<Uint8Array>;
  private readonly done: Promise<void>;

  constructor(identity: string, take: (plain: Uint8Array) => Promise<void>) {
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
    this.writer = writable.getWriter();
    this.done = decrypt(readable, identity, take);
    // The failure is thrown by the next call.
    this.done.catch(() => undefined);
  }

  async write(chunk: Uint8Array): Promise<void> {
    await Promise.race([this.writer.write(chunk).catch(() => this.done), this.done]);
  }

  /** Throws unless the file was whole: age marks its last chunk. */
  async end(): Promise<void> {
    this.writer.close().catch(() => undefined);
    await this.done;
  }

  /** Once this returns, nothing more is passed to `take`. */
  async abandon(): Promise<void> {
    this.writer.abort().catch(() => undefined);
    await this.done.catch(() => undefined);
  }
}

async function decrypt(
  ciphertext: ReadableStream<Uint8Array>,
  identity: string,
  take: (plain: Uint8Array) => Promise<void>,
): Promise<void> {
  const decrypter = await decrypterFor(identity);
  const reader = (await decrypter.decrypt(ciphertext).catch(refuseCiphertext)).getReader();
  for (;;) {
    const { done, value } = await reader.read().catch(refuseCiphertext);
    if (done) return;
    await take(value);
  }
}

function refuseCiphertext(cause: unknown): never {
  if (isForAnotherKey(cause)) throw wrongKey();
  throw new FreeSignError('part_damaged', 'It is damaged or cut short.', { cause });
}
