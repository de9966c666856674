import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { hasCode, sha256Hex } from '@freesign/crypto';
import {
  readTrustedLists,
  TRUSTED_LISTS_FILE,
  updateTrustedLists,
  type ListSource,
  type TrustedLists,
  type UpdateOptions,
} from '@freesign/trust';
import type { Environment } from '../../platform/settings/reader.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { readListSource } from './trust-settings.ts';
import { withLock } from './update-lock.ts';

/** The compact file, and the forms in which it is served. */
export interface StoredLists {
  value: TrustedLists;
  plain: Buffer;
  gzipped: Buffer;
  hash: string;
}

async function load(path: string): Promise<StoredLists | undefined> {
  const plain = await readFile(path);
  try {
    const value = readTrustedLists(plain);
    return { value, plain, gzipped: await promisify(gzip)(plain), hash: sha256Hex(plain) };
  } catch (error) {
    // A damaged file holds nothing to keep, and the next update replaces it.
    if (hasCode(error, 'invalid_trusted_lists')) return undefined;
    throw error;
  }
}

/** The compact file in DATA_DIR, which the command and every server process there share. */
export class ListStore {
  readonly path: string;
  private readonly source: ListSource;
  private loaded?: { stamp: string; lists: Promise<StoredLists | undefined> };

  constructor(settings: Settings) {
    this.path = join(settings.dataDir, TRUSTED_LISTS_FILE);
    this.source = readListSource(settings);
  }

  static of(environment: Environment): ListStore {
    return new ListStore(new Settings(environment));
  }

  /** The file as it is now. It is read again only when it has changed. */
  async current(): Promise<StoredLists | undefined> {
    const file = await stat(this.path).catch(() => undefined);
    if (!file) return undefined;
    const stamp = [file.ino, file.size, file.ctimeMs].join();
    if (this.loaded?.stamp !== stamp) this.loaded = { stamp, lists: load(this.path) };
    return this.loaded.lists.catch((error: unknown) => {
      this.loaded = undefined;
      throw error;
    });
  }

  async update(options: Pick<UpdateOptions, 'signal' | 'onProgress'>): Promise<TrustedLists> {
    await mkdir(dirname(this.path), { recursive: true, mode: 0o700 });
    return withLock(`${this.path}.lock`, async () => {
      const previous = (await this.current())?.value;
      const lists = await updateTrustedLists({ ...options, source: this.source, previous });
      await this.replace(lists);
      return lists;
    });
  }

  /** A reader sees the old file or the new one, also after a crash. */
  private async replace(lists: TrustedLists): Promise<void> {
    const draft = `${this.path}.${randomUUID()}.part`;
    try {
      await writeFile(draft, JSON.stringify(lists), { flush: true });
      await rename(draft, this.path);
    } finally {
      await rm(draft, { force: true });
    }
  }
}
