import { hasCode } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import type { LinkAnswer, RequestPart } from '@freesign/evidence';
import type { PdfReport } from '@freesign/verifier';
import { ApiError } from '../api-error.ts';
import type { Api } from '../api.ts';
import { fetchEveryTrustFile } from '../server-files.ts';
import { checkPartList, checkVersion } from './check-version.ts';
import type { About } from './encryption.ts';
import type { RequestFileWork } from './request-file.ts';
import type { OnProgress } from './upload.ts';
import { VersionError, wrongPart } from './version-error.ts';

/** How often a part is downloaded before it counts as damaged. */
const TRIES = 3;

/** A version that this device has decrypted and verified. Its bytes are in the `RequestFile`. */
export interface FetchedVersion extends About {
  request: LinkAnswer;
  report: PdfReport;
  /** The request is completed, and the file itself shows that. */
  isFinished: boolean;
}

export interface FetchOptions {
  onProgress?: OnProgress;
  signal?: AbortSignal;
  /** Gets what is downloaded. A part that is fetched again starts at offset 0. */
  onCiphertext?: (part: RequestPart, chunk: Uint8Array, offset: number) => Promise<void>;
}

/** How far a request has come. It needs no key. */
export const fetchRequest = (api: Api, token: string): Promise<LinkAnswer> =>
  api.call('GET', `/api/d/${token}`);

/**
 * Tells the sender that someone has opened the link, or has the finished file. Position 0 is the
 * sender. Nothing depends on it, so a failure is dropped.
 */
export async function reportActivity(
  api: Api,
  token: string,
  what: 'opened' | 'fetched',
  position?: number,
): Promise<void> {
  const options = { body: { position }, once: true };
  await api.call('POST', `/api/d/${token}/${what}`, options).catch(() => undefined);
}

/**
 * Brings `file` up to the newest version: downloads the parts that it lacks, decrypts and joins
 * them, and checks the hashes and every signature. Throws a `VersionError` for a wrong file.
 *
 * @example
 * const store = new BlobStore();
 * const file = new RequestFile(identityOf(link), store, fonts);
 * const { name, isFinished } = await fetchVersion(api, link.token, file);
 */
export async function fetchVersion(
  api: Api,
  token: string,
  file: RequestFileWork,
  options: FetchOptions = {},
): Promise<FetchedVersion> {
  const request = await fetchRequest(api, token);
  try {
    return await fetchParts(api, token, request, file, options);
  } catch (error) {
    if (!(error instanceof VersionError)) throw error;
    // A turn that was done again during the download has other parts, and nobody is at fault.
    const { version } = await fetchRequest(api, token);
    const stillHolds = ({ sha256 }: RequestPart, i: number): boolean =>
      version.parts[i]?.sha256 === sha256;
    if (request.version.parts.every(stillHolds)) throw error;
    return fetchParts(api, token, await fetchRequest(api, token), file, options);
  }
}

async function fetchParts(
  api: Api,
  token: string,
  request: LinkAnswer,
  file: RequestFileWork,
  options: FetchOptions,
): Promise<FetchedVersion> {
  if (request.files_deleted_at)
    refuse(
      'files_deleted',
      `The server deleted this document on ${request.files_deleted_at.slice(0, 10)}. ` +
        'Ask the sender or another signer for their copy.',
      { reason: 'dated', date: request.files_deleted_at },
    );
  checkPartList(request);
  const about = await file.readAbout(request.about);
  const { parts } = request.version;
  const missing = parts.slice(await file.keepParts(parts.map(({ sha256 }) => sha256)));
  const total = missing.reduce((sum, { size }) => sum + size, 0);
  let before = 0;
  for (const part of missing) {
    const onProgress = (done: number): void => options.onProgress?.(before + done, total);
    const download = (): Promise<void> =>
      fetchPart(api, token, part, file, { ...options, onProgress });
    await againIfDamaged(download).catch((error: unknown) => {
      throw blamed(error, request, part);
    });
    before += part.size;
  }
  const report = await checkVersion(request, file, await fetchEveryTrustFile(api));
  const isFinished = request.status === 'completed' && report.request?.finished === true;
  return { ...about, request, report, isFinished };
}

/** Bytes can be harmed on their way, and nobody should have to answer for that. */
async function againIfDamaged(download: () => Promise<void>): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return await download();
    } catch (error) {
      // A changed byte in age's header looks like another key.
      const isDamaged = hasCode(error, 'part_damaged', 'part_mismatch', 'wrong_key');
      if (!isDamaged || tries === TRIES) throw error;
    }
  }
}

function fetchPart(
  api: Api,
  token: string,
  part: RequestPart,
  file: RequestFileWork,
  { onProgress, onCiphertext, signal }: FetchOptions,
): Promise<void> {
  return api.download(`/api/d/${token}/parts/${part.index}`, async (chunks) => {
    await file.beginPart();
    let offset = 0;
    for await (const chunk of chunks) {
      signal?.throwIfAborted();
      if (offset + chunk.length > part.size) refuse('part_damaged', 'It is longer than recorded.');
      await onCiphertext?.(part, chunk, offset);
      await file.writePart(chunk);
      offset += chunk.length;
      onProgress?.(offset, part.size);
    }
    await file.endPart(part.sha256);
  });
}

/** Says whose part is at fault, where the error is about its bytes. */
function blamed(error: unknown, request: LinkAnswer, { position }: RequestPart): unknown {
  // Once the key has opened anything of this request, it is not the key that is wrong.
  const isOtherKey = hasCode(error, 'wrong_key') && (position !== null || request.about);
  if (isOtherKey || hasCode(error, 'part_damaged')) {
    const reason =
      error instanceof ApiError
        ? 'It is damaged on the server.'
        : `It arrived damaged ${TRIES} times. ` +
          'The cause may be the connection, the server or the upload.';
    return wrongPart(request, position, { code: 'part_damaged', reason });
  }
  if (hasCode(error, 'part_mismatch'))
    return wrongPart(request, position, { code: error.code, reason: error.message });
  if (hasCode(error, 'part_missing', 'part_not_found'))
    return wrongPart(request, position, {
      code: 'part_missing',
      reason: 'The server no longer has it.',
    });
  return error;
}
