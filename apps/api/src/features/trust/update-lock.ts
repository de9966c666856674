import { rmSync } from 'node:fs';
import { rm, stat, utimes, writeFile } from 'node:fs/promises';
import { FreeSignError } from '@freesign/crypto';

const HEARTBEAT_MILLISECONDS = 10_000;
/** A lock that nobody has touched for so long was left by a crash. */
const ABANDONED_MILLISECONDS = 60_000;

async function take(path: string): Promise<void> {
  const held = await stat(path).catch(() => undefined);
  if (held && Date.now() - held.mtimeMs > ABANDONED_MILLISECONDS) await rm(path, { force: true });
  await writeFile(path, '', { flag: 'wx' }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw error;
    throw new FreeSignError(
      'update_running',
      'Another process is updating the trusted lists. Try again in a minute.',
    );
  });
}

/** Keeps the processes that share a folder from fetching the same lists at once. */
export async function withLock<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  await take(path);
  const release = (): void => rmSync(path, { force: true });
  const touch = (): void => void utimes(path, new Date(), new Date()).catch(() => undefined);
  const heartbeat = setInterval(touch, HEARTBEAT_MILLISECONDS);
  process.on('exit', release);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    process.off('exit', release);
    release();
  }
}
