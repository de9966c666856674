import { rmSync } from 'node:fs';
import { open, readFile, rm, truncate, writeFile, type FileHandle } from 'node:fs/promises';
import { hostname } from 'node:os';
import type { BulkEntry, BulkJournal } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import { fileError } from '../files.ts';

const codeOf = (error: unknown): string | undefined => (error as { code?: string }).code;

/** A process of another machine cannot be asked, so it counts as running. */
function isRunning(holder: string): boolean {
  const [pid, host] = holder.split('@');
  if (host === undefined) return false;
  if (host !== hostname()) return true;
  try {
    return Number(pid) !== process.pid && process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Two runs at once would each send the rows that neither has recorded. */
async function lock(path: string): Promise<void> {
  try {
    await writeFile(path, `${process.pid}@${hostname()}`, { flag: 'wx' });
    process.on('exit', () => rmSync(path, { force: true }));
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw fileError('written', path, error);
    const holder = await readFile(path, 'utf8');
    if (isRunning(holder))
      throw new FreeSignError(
        'list_in_use',
        `Process ${holder} is sending this list. Wait for it, or if it has ended, delete ${path}.`,
      );
    await rm(path, { force: true });
    await lock(path);
  }
}

/** A run's journal, as one line of JSON for each step. It holds the requests' keys. */
export class ProgressFile implements BulkJournal {
  private file?: FileHandle;
  /** Where the last whole line ends. A crash may have left half a line after it. */
  private length = 0;

  private constructor(readonly path: string) {}

  /** For this process alone, until it exits. The file is made with its first entry. */
  static async open(path: string): Promise<ProgressFile> {
    await lock(`${path}.lock`);
    return new ProgressFile(path);
  }

  async entries(): Promise<BulkEntry[]> {
    const bytes = await readFile(this.path).catch((error: unknown) => {
      if (codeOf(error) === 'ENOENT') return Buffer.alloc(0);
      throw fileError('read', this.path, error);
    });
    const lines = bytes.toString().split('\n');
    const torn = lines.pop() ?? '';
    if (!'{"version"'.startsWith(torn.replaceAll('\0', '').slice(0, 10)))
      this.refuseLine(lines.length);
    this.length = bytes.lastIndexOf('\n') + 1;
    return lines.map((line, i) => {
      try {
        const entry = JSON.parse(line) as BulkEntry;
        if (typeof entry.version === 'number') return entry;
      } catch {
        // Refused below.
      }
      return this.refuseLine(i);
    });
  }

  async save(entry: BulkEntry): Promise<void> {
    try {
      if (!this.file) {
        this.file = await open(this.path, 'a', 0o600);
        // By its path, since Windows lets a handle for appending cut nothing.
        await truncate(this.path, this.length);
      }
      await this.file.appendFile(`${JSON.stringify(entry)}\n`);
      await this.file.datasync();
    } catch (error) {
      throw fileError('written', this.path, error);
    }
  }

  async close(): Promise<void> {
    await this.file?.close();
  }

  private refuseLine(index: number): never {
    throw new FreeSignError(
      'progress_damaged',
      `Line ${index + 1} of ${this.path} is not a record of progress, so it is not known what ` +
        'was sent. Restore the file, or name another with --progress to send every row anew.',
    );
  }
}
