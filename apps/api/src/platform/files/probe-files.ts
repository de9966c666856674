import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, rm, statfs, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { innermostCause } from '../checkup/cause.ts';
import type { ServiceFinding } from '../checkup/finding.ts';
import { findingsOf } from '../checkup/probing.ts';
import type { Settings } from '../settings/settings.ts';
import { DiskStore } from './disk-store.ts';
import { MEGABYTE, readFileSettings } from './file-settings.ts';
import type { FileStore } from './file-store.ts';

const { ok, warn, fail } = findingsOf('File store', 'FILES_URL');

/** By the code in a bucket's refusal. */
const BUCKET_REMEDIES: [RegExp, string][] = [
  [/NoSuchBucket/, 'Make the bucket, or correct its name.'],
  [/InvalidAccessKeyId|SignatureDoesNotMatch/, 'Correct the access key, its secret or the region.'],
  [/RequestTimeTooSkewed/, "Set this machine's clock."],
  [/HTTP 30\d|AuthorizationHeaderMalformed/, "Give the bucket's own endpoint, and ?region=NAME."],
  [/HTTP 507|Full|Quota|Capacity|storage cap/, 'Make room in the bucket, or raise its quota.'],
  [/HTTP 403/, 'Allow the key to list the bucket, and to put, get and delete its objects.'],
];

export interface FilesProbe {
  /** Uploads that the database says are in the store. */
  keptIds?: string[];
  /** Nothing is written to a bucket. */
  isQuick?: boolean;
}

/** No upload has such an id. */
const trialName = (): string => `doctor-${randomBytes(8).toString('hex')}`;

const inMegabytes = (bytes: number): string =>
  `${Math.floor(bytes / MEGABYTE).toLocaleString('en')} MB`;

/** The path itself, or the closest folder above it that exists. */
export const nearestFolder = (path: string): string =>
  existsSync(path) || dirname(path) === path ? path : nearestFolder(dirname(path));

/** It makes no folder: one that root made would be closed to a server that runs as another user. */
async function tryFolder({ root, reserve }: DiskStore, maxBytes: number): Promise<ServiceFinding> {
  const folder = nearestFolder(root);
  const path = join(folder, `.${trialName()}`);
  try {
    await writeFile(path, 'trial', { flag: 'wx', mode: 0o600, flush: true });
    await readFile(path);
  } catch (error) {
    return fail(
      `${folder} cannot be written to (${(error as NodeJS.ErrnoException).code}).`,
      "Give the server's user a folder there that it may write to, or name another.",
    );
  } finally {
    await rm(path, { force: true }).catch(() => undefined);
  }
  const { bavail, bsize } = await statfs(folder);
  const free = bavail * bsize;
  const room = `${root} has ${inMegabytes(free)} free`;
  if (free - reserve >= maxBytes) return ok(`${room}, and can be written to.`);
  const kept = `${room}, and FILES_RESERVE_MB keeps ${inMegabytes(reserve)} free`;
  const remedy = 'Make room on that disk, or name another place.';
  if (free <= reserve) return fail(`${kept}, so every upload is refused.`, remedy);
  return warn(`${kept}, so a file of ${inMegabytes(maxBytes)} does not fit.`, remedy);
}

async function tryBucket(store: FileStore, isQuick: boolean): Promise<ServiceFinding> {
  const id = trialName();
  const bytes = randomBytes(64);
  let step = 'read from';
  try {
    // Without the right to list, S3 answers 403 here, and a missing piece looks like an outage.
    await store.get(id, 0);
    if (isQuick) return ok('The bucket answers.');
    step = 'written to';
    await store.put(id, 0, bytes);
    step = 'read from';
    const stored = await store.get(id, 0);
    step = 'deleted from';
    await store.remove({ id, size: bytes.length });
    if (stored?.equals(bytes)) return ok('A trial object was written, read back and deleted.');
    return fail(
      'A trial object was accepted, but did not come back as it was written.',
      'Give the address of an S3 bucket, with no cache in front of it.',
    );
  } catch (error) {
    const cause = innermostCause(error);
    const remedy = BUCKET_REMEDIES.find(([pattern]) => pattern.test(cause))?.[1];
    return fail(
      `The bucket cannot be ${step}. ${cause}`,
      remedy ?? 'Check its address, and that this machine can reach it.',
    );
  }
}

/** A volume that is not mounted, or a new bucket, works well and is still the wrong place. */
async function findKept(store: FileStore, ids: string[]): Promise<ServiceFinding[]> {
  const found = await Promise.all(ids.map((id) => store.has(id, 0)));
  const missing = found.filter((isThere) => !isThere).length;
  if (missing === 0) return [];
  return [
    fail(
      'The database names carried files that are not there: ' +
        `${missing} of the newest ${ids.length}.`,
      'Name the place where they were stored, or restore them. "freesign audit" lists them all.',
    ),
  ];
}

/** Tries the place where carried files are kept, and leaves nothing there. */
export async function probeFiles(
  settings: Settings,
  { keptIds = [], isQuick = false }: FilesProbe = {},
): Promise<ServiceFinding[]> {
  const { store, maxBytes } = readFileSettings(settings);
  if (!store) return [ok('FILES_URL is none, so no files are carried.')];
  const finding =
    store instanceof DiskStore ? await tryFolder(store, maxBytes) : await tryBucket(store, isQuick);
  return finding.state === 'fail' ? [finding] : [finding, ...(await findKept(store, keptIds))];
}
