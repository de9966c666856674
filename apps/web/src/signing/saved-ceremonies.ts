import type { CeremonyRecord } from '@freesign/client';
import { del, get, set, values } from 'idb-keyval';
import { ifPossible, store } from '../device/device-storage.ts';
import { isFramed } from '../device/framing.ts';
import { saveOrWarn } from '../device/storage-failure.ts';
import { fromStoredFile, toStoredFile, type StoredFile } from '../device/stored-file.ts';

/** What IndexedDB holds of a ceremony, so that it survives a reload. */
export interface SavedCeremony {
  record: CeremonyRecord;
  fileName?: string;
  savedAt: number;
  isDownloaded?: boolean;
}

/**
 * A larger file is not copied into the browser's storage: after a reload the signer chooses it
 * again.
 */
const KEPT_FILE_BYTES = 32 * 2 ** 20;
export const HOUR = 3_600_000;

export async function saveCeremony(saved: Omit<SavedCeremony, 'savedAt'>): Promise<void> {
  await saveOrWarn(() =>
    set(saved.record.envelopeId, { ...saved, savedAt: Date.now() }, store('ceremonies')),
  );
}

/** Copies the PDF into the browser's storage, unless it is too large, or a host supplies it. */
export async function keepFile(owner: string, file: File): Promise<void> {
  if (file.size <= KEPT_FILE_BYTES && !isFramed())
    await ifPossible(async () => set(owner, await toStoredFile(file), store('files')));
}

export const loadCeremony = (envelopeId: string): Promise<SavedCeremony | undefined> =>
  ifPossible(() => get<SavedCeremony>(envelopeId, store('ceremonies')));

/** The copy that belongs to an envelope or a draft, by its id. */
export const loadFile = (owner: string): Promise<File | undefined> =>
  ifPossible(async () => fromStoredFile(await get<StoredFile | File>(owner, store('files'))));

export async function forgetCeremony(envelopeId: string): Promise<void> {
  await ifPossible(() =>
    Promise.all([del(envelopeId, store('files')), del(envelopeId, store('ceremonies'))]),
  );
}

const isUnclaimed = ({ record, isDownloaded }: SavedCeremony): boolean =>
  !!record.payload && !isDownloaded;

/**
 * Clears what is stale, and returns the rest. A signature that was given and never downloaded is
 * always kept.
 */
async function keptCeremonies(): Promise<SavedCeremony[]> {
  const all = (await ifPossible(() => values<SavedCeremony>(store('ceremonies')))) ?? [];
  const stale = all.filter(
    (saved) =>
      !isUnclaimed(saved) && Date.now() - saved.savedAt > (saved.isDownloaded ? HOUR : 24 * HOUR),
  );
  await Promise.all(stale.map(({ record }) => forgetCeremony(record.envelopeId)));
  return all.filter((saved) => !stale.includes(saved));
}

/** Ceremonies whose signature was given and never downloaded. */
export const unclaimedSignatures = async (): Promise<SavedCeremony[]> =>
  (await keptCeremonies()).filter(isUnclaimed);

/** The newest ceremony that this browser began for the turn. */
export const ceremonyOfTurn = async (turnId: string | null): Promise<SavedCeremony | undefined> =>
  (await keptCeremonies())
    .filter(({ record }) => record.turn?.id === turnId)
    .sort((a, b) => b.savedAt - a.savedAt)[0];

/** One that was left unsealed for a week can no longer be finished. */
const canGoOn = ({ record, savedAt, isDownloaded }: SavedCeremony): boolean =>
  !isDownloaded && (!!record.final || Date.now() - savedAt < 7 * 24 * HOUR);

/** The newest ceremony for the document whose result nobody has taken yet. */
export const ceremonyOfDocument = async (sha256: string): Promise<SavedCeremony | undefined> =>
  (await keptCeremonies())
    .filter((saved) => saved.record.documentSha256 === sha256 && canGoOn(saved))
    .sort((a, b) => b.savedAt - a.savedAt)[0];

/** The address at which the ceremony continues. */
export const linkOf = ({ envelopeId, documentSha256, turn }: CeremonyRecord): string =>
  turn ? `/sign/${turn.token}` : `/?envelope=${envelopeId}&hash=${documentSha256}`;
