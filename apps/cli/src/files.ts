import { existsSync, statSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { FreeSignError, messageOf } from '@freesign/crypto';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EACCES: 'you lack the permission',
  EPERM: 'you lack the permission',
  EEXIST: 'it exists already',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** An error that names the file, and gives the system's reason in plain words. */
export function fileError(verb: 'read' | 'written', path: string, cause: unknown): FreeSignError {
  const reason = CAUSES[(cause as { code?: string }).code ?? ''] ?? messageOf(cause);
  return new FreeSignError(
    verb === 'read' ? 'file_unreadable' : 'file_unwritable',
    `${path} cannot be ${verb}: ${reason}.`,
    { cause },
  );
}

/** A regular file, since a PDF is read from its end. */
export async function openInput(path: string): Promise<FileHandle> {
  const file = await open(path).catch((cause: unknown) =>
    Promise.reject(fileError('read', path, cause)),
  );
  const kind = await file.stat();
  if (kind.isFile()) return file;
  await file.close();
  throw fileError(
    'read',
    path,
    kind.isDirectory() ? { code: 'EISDIR' } : 'it is not a regular file',
  );
}

/** The whole of a small file that the user named. */
export async function readInput(path: string): Promise<Uint8Array> {
  const file = await openInput(path);
  try {
    if ((await file.stat()).size > 64 * 2 ** 20)
      throw fileError('read', path, 'it is larger than 64 MiB');
    return await file.readFile();
  } finally {
    await file.close();
  }
}

/** Reads each file, and names the one that is wrong. */
export async function readEach<Content>(
  paths: string[] = [],
  read: (bytes: Uint8Array) => Content | Promise<Content>,
): Promise<Content[]> {
  const contents: Content[] = [];
  for (const path of paths) {
    const bytes = await readInput(path);
    try {
      contents.push(await read(bytes));
    } catch (error) {
      throw new FreeSignError(
        error instanceof FreeSignError ? error.code : 'file_unreadable',
        `${path}: ${messageOf(error)}`,
      );
    }
  }
  return contents;
}

/** Whether two paths lead to one file, through links too. */
export function isSameFile(path: string, other: string): boolean {
  const [a, b] = [path, other].map((each) => (existsSync(each) ? statSync(each) : undefined));
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}
