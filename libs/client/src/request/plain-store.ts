import { unshared } from '@freesign/crypto';
import { blobSource, type ByteSource } from '@freesign/pdf';

/** Where a device keeps the decrypted file: a Blob in a browser, a file for the command. */
export interface PlainStore {
  append(bytes: Uint8Array): Promise<void>;
  truncate(size: number): Promise<void>;
  /** All that it holds now. */
  source(): Promise<ByteSource>;
}

const MAX_PENDING = 8 * 2 ** 20;

/** A browser may keep a large Blob on disk, which it cannot do with an array. */
export class BlobStore implements PlainStore {
  private stored = new Blob();
  private pending: Uint8Array[] = [];
  private pendingSize = 0;

  append(bytes: Uint8Array): Promise<void> {
    this.pending.push(bytes);
    this.pendingSize += bytes.length;
    if (this.pendingSize >= MAX_PENDING) this.blob();
    return Promise.resolve();
  }

  truncate(size: number): Promise<void> {
    this.stored = this.blob().slice(0, size);
    return Promise.resolve();
  }

  source(): Promise<ByteSource> {
    return Promise.resolve(blobSource(this.blob()));
  }

  blob(): Blob {
    const parts = [this.stored, ...this.pending.map(unshared)];
    this.stored = new Blob(parts, { type: 'application/pdf' });
    this.pending = [];
    this.pendingSize = 0;
    return this.stored;
  }
}
