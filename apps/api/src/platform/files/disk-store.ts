import { randomUUID } from 'node:crypto';
import { mkdir, open, readFile, rename, rm, stat, statfs, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { storeIsAway, storeIsFull, type FileStore } from './file-store.ts';
import { folderOf, pathOfPiece, type StoredPart } from './pieces.ts';

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

function fail(error: unknown): never {
  throw ['ENOSPC', 'EDQUOT'].includes(codeOf(error)) ? storeIsFull(error) : storeIsAway(error);
}

const failUnlessAbsent = (error: unknown): undefined =>
  codeOf(error) === 'ENOENT' ? undefined : fail(error);

/** A new name survives a power cut only once its folder is synced. */
async function syncFolder(path: string): Promise<void> {
  // Windows cannot sync a folder.
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  try {
    await folder.sync();
  } finally {
    await folder.close();
  }
}

/** Pieces as files in a folder, which several processes may share. */
export class DiskStore implements FileStore {
  /** `reserve` bytes stay free, because the database may be on the same disk. */
  constructor(
    readonly root: string,
    readonly reserve: number,
  ) {}

  async mustHaveRoom(size: number): Promise<void> {
    const disk = await statfs(this.root).catch(failUnlessAbsent);
    const { bavail, bsize } = disk ?? (await this.makeRoot().catch(fail));
    const free = bavail * bsize;
    if (free - size >= this.reserve) return;
    throw storeIsFull(`${this.root} has ${free} bytes free. FILES_RESERVE_MB must stay free.`);
  }

  async put(id: string, number: number, bytes: Uint8Array): Promise<void> {
    await this.mustHaveRoom(bytes.length);
    const path = join(this.root, pathOfPiece(id, number));
    const draft = `${path}.${randomUUID()}.draft`;
    try {
      await mkdir(dirname(path), { recursive: true, mode: 0o700 });
      await writeFile(draft, bytes, { flag: 'wx', mode: 0o600, flush: true });
      await rename(draft, path);
      await syncFolder(dirname(path));
      // Every part has a piece 0, so the folders above are durable before the part is whole.
      if (number === 0) await this.syncAbove(dirname(path));
    } catch (error) {
      await rm(draft, { force: true }).catch(() => undefined);
      fail(error);
    }
  }

  get(id: string, number: number): Promise<Buffer | undefined> {
    return readFile(join(this.root, pathOfPiece(id, number))).catch(failUnlessAbsent);
  }

  async has(id: string, number: number): Promise<boolean> {
    const found = await stat(join(this.root, pathOfPiece(id, number))).catch(failUnlessAbsent);
    return found !== undefined;
  }

  /** Drafts that a crash left go with the folder. */
  remove({ id }: StoredPart): Promise<void> {
    return rm(join(this.root, folderOf(id)), { recursive: true, force: true }).catch(fail);
  }

  private async makeRoot(): Promise<{ bavail: number; bsize: number }> {
    await mkdir(this.root, { recursive: true, mode: 0o700 });
    await syncFolder(dirname(this.root));
    return statfs(this.root);
  }

  private async syncAbove(folder: string): Promise<void> {
    await Promise.all([syncFolder(dirname(folder)), syncFolder(this.root)]);
  }
}
