import { messageOf } from '@freesign/crypto';
import { downloadList, type Download } from './download.ts';
import { mustNotBeOlder, type Pointer } from './list-file.ts';
import { fetchListOfLists, sourceHash, type ListSource } from './list-of-lists.ts';
import { readNationalList } from './national-list.ts';
import { refused } from './refusal.ts';
import {
  TRUSTED_LISTS_FORMAT,
  type ListFailure,
  type TrustedList,
  type TrustedLists,
} from './trusted-lists.ts';

export interface UpdateOptions {
  source: ListSource;
  /** What the last update gave. */
  previous?: TrustedLists;
  download?: Download;
  now?: Date;
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
}

const byCountry = (a: { country: string }, b: { country: string }): number =>
  a.country.localeCompare(b.country, 'en');

const listFor = (country: string, file?: TrustedLists): TrustedList | undefined =>
  file?.lists.find((list) => list.country === country);

/** Another source has sequence numbers and signers of its own. */
const knownFrom = (source: ListSource, previous?: TrustedLists): TrustedLists | undefined =>
  previous?.pivots?.source === sourceHash(source) ? previous : undefined;

/** Fetches and checks only the list of lists, and gives the countries that it points at. */
export async function checkListOfLists({
  source,
  previous,
}: Pick<UpdateOptions, 'source' | 'previous'>): Promise<string[]> {
  const known = knownFrom(source, previous);
  const { pointers } = await fetchListOfLists(source, known, downloadList, new Date());
  return pointers.map(({ country }) => country);
}

async function checkedList(
  file: Uint8Array,
  { country, certificates }: Pointer,
  known: TrustedLists | undefined,
  now: Date,
): Promise<TrustedList> {
  const list = await readNationalList(file, { certificates, now });
  if (list.country !== country) throw refused(`is that of ${list.country}.`);
  mustNotBeOlder(list, listFor(country, known));
  return list;
}

/**
 * Fetches and checks the list of lists, and each list that it points at. Where one fails, its last
 * good issue stays and `failures` says why. It throws only when it is aborted.
 */
export async function updateTrustedLists(options: UpdateOptions): Promise<TrustedLists> {
  const { source, previous, download = downloadList, now = new Date(), signal } = options;
  const fetchFile = (url: string): Promise<Uint8Array> => download(url, signal);
  const known = knownFrom(source, previous);
  const head = { format: TRUSTED_LISTS_FORMAT, checked_at: now.toISOString() } as const;
  const failures: ListFailure[] = [];
  const fail = (country: string, error: unknown): undefined => {
    signal?.throwIfAborted();
    failures.push({ country, reason: messageOf(error) });
  };

  const index = await fetchListOfLists(source, known, fetchFile, now).catch((error: unknown) =>
    fail('EU', error),
  );
  if (!index) return { lists: [], ...previous, ...head, failures };

  // One at a time, so that only one list is in memory.
  const lists: TrustedList[] = [];
  for (const [done, pointer] of index.pointers.entries()) {
    const list = await fetchFile(pointer.url)
      .then((file) => checkedList(file, pointer, known, now))
      .catch((error: unknown) => fail(pointer.country, error));
    const kept = list ?? listFor(pointer.country, previous);
    if (kept) lists.push(kept);
    options.onProgress?.(done + 1, index.pointers.length);
  }
  return {
    ...head,
    list_of_lists: index.issue,
    pivots: index.pivots,
    failures: failures.sort(byCountry),
    lists: lists.sort(byCountry),
  };
}
