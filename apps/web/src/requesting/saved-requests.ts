// Requests that are being composed, so that they survive a reload, and those that were sent from
// this device, so that they can be revised.
import { del, get, set, values } from 'idb-keyval';
import { ifPossible, store } from '../device/device-storage.ts';
import { writeLatest } from '../device/latest-write.ts';
import { saveOrWarn } from '../device/storage-failure.ts';
import { HOUR } from '../signing/saved-ceremonies.ts';
import type { Draft } from './draft.ts';

export interface SavedRequest {
  version: 1;
  /** Also the owner of its file's copy: the original while composing, the prepared one after. */
  id: string;
  /** Of the original. Empty where the draft comes from a request whose file is unknown here. */
  sha256: string;
  fileName: string;
  /** Absent where a file was handed over, and nothing is composed yet. */
  draft?: Draft;
  savedAt: number;
}

const DAY = 24 * HOUR;

export const composingIdOf = (sha256: string): string => `composing:${sha256}`;
export const sentIdOf = (requestId: string): string => `sent:${requestId}`;

/** The part after `#` is never sent, so the server does not learn what is being read. */
export const composingLinkOf = (sha256: string): string => `/requests#draft=${sha256}`;

export function composingIdInAddress(): string | undefined {
  const sha256 = /^#draft=([0-9a-f]{64})$/.exec(location.hash)?.[1];
  return sha256 && composingIdOf(sha256);
}

const isSent = ({ id }: SavedRequest): boolean => id.startsWith(sentIdOf(''));

/** Undefined for a draft that is not sent yet. */
export const requestIdOf = (saved: SavedRequest): string | undefined =>
  isSent(saved) ? saved.id.slice(sentIdOf('').length) : undefined;

const isStale = (saved: SavedRequest): boolean =>
  Date.now() - saved.savedAt > (isSent(saved) ? 90 : 7) * DAY;

export const saveRequest = (saved: Omit<SavedRequest, 'version' | 'savedAt'>): Promise<boolean> =>
  saveOrWarn(() =>
    writeLatest(saved.id, () =>
      set(saved.id, { ...saved, version: 1, savedAt: Date.now() }, store('requests')),
    ),
  );

export async function loadRequest(id: string): Promise<SavedRequest | undefined> {
  const saved = await ifPossible(() => get<SavedRequest>(id, store('requests')));
  return saved?.version === 1 && !isStale(saved) ? saved : undefined;
}

/** Removes the draft and its copy of the file. */
export async function forgetRequest(id: string): Promise<void> {
  await ifPossible(() =>
    Promise.all([del(id, store('files')), writeLatest(id, () => del(id, store('requests')))]),
  );
}

export const savedRequests = async (): Promise<SavedRequest[]> =>
  (await ifPossible(() => values<SavedRequest>(store('requests')))) ?? [];

/** Clears what is stale, and returns the drafts that are not sent yet, newest first. */
export async function unsentRequests(): Promise<SavedRequest[]> {
  const all = await savedRequests();
  await Promise.all(all.filter(isStale).map(({ id }) => forgetRequest(id)));
  return all
    .filter((saved) => saved.version === 1 && !isStale(saved) && !isSent(saved))
    .sort((a, b) => b.savedAt - a.savedAt);
}
