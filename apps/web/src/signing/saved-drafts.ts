import type { Intent, Mark } from '@freesign/client';
import { del, get, set, values } from 'idb-keyval';
import { ifPossible, store } from '../device/device-storage.ts';
import { writeLatest } from '../device/latest-write.ts';
import { saveOrWarn } from '../device/storage-failure.ts';
import type { Filling } from '../filling/filling.ts';
import { HOUR } from './saved-ceremonies.ts';

/** What the form beside the document holds. */
export interface SignerDetails extends Pick<
  Intent,
  'name' | 'email' | 'mark' | 'look' | 'title' | 'subFilter' | 'variant'
> {
  /** Chosen before there is a mark of that kind. */
  markKind: Mark['kind'];
  /** Where they are not the first letters of the name. */
  initials?: string;
  /** The signer lets the unsigned file's hash find their envelope. */
  isListed?: boolean;
}

/** The signer's details as part of an intent. */
export function choicesOf(signer: SignerDetails, isOnDark: boolean): Intent {
  const { name, email, mark, look, title, subFilter, variant } = signer;
  return {
    name,
    email,
    mark,
    title,
    subFilter,
    variant,
    look: { ...look, backing: isOnDark || undefined },
  };
}

/** What IndexedDB holds of a document that is being filled in, so that it survives a reload. */
export interface SavedDraft {
  version: 1;
  id: string;
  sha256: string;
  fileName: string;
  /** The address at which the draft opens. */
  link: string;
  signer: SignerDetails;
  filling: Filling;
  isEdited: boolean;
  /** The envelope whose code would sign exactly this. Any further edit takes it away. */
  submittedTo?: string;
  savedAt: number;
}

/** A file has one draft for signing alone, and one for each turn in a request. */
export const draftIdOf = (sha256OrTurnId: string): string => `draft:${sha256OrTurnId}`;

/** The part after `#` is never sent, so the server does not learn what is being read. */
export const draftLinkOf = (sha256: string): string => `/#draft=${sha256}`;

/** The draft that the page's address names. */
export function draftIdInAddress(): string | undefined {
  const sha256 = /^#draft=([0-9a-f]{64})$/.exec(location.hash)?.[1];
  return sha256 && draftIdOf(sha256);
}

const isStale = ({ savedAt, isEdited }: SavedDraft): boolean =>
  Date.now() - savedAt > (isEdited ? 7 * 24 * HOUR : HOUR);

export const saveDraft = (draft: Omit<SavedDraft, 'version' | 'savedAt'>): Promise<boolean> =>
  saveOrWarn(() =>
    writeLatest(draft.id, () =>
      set(draft.id, { ...draft, version: 1, savedAt: Date.now() }, store('drafts')),
    ),
  );

export async function loadDraft(id: string): Promise<SavedDraft | undefined> {
  const draft = await ifPossible(() => get<SavedDraft>(id, store('drafts')));
  return draft?.version === 1 && !isStale(draft) ? draft : undefined;
}

/** Removes the draft and its copy of the file. */
export async function forgetDraft(id: string): Promise<void> {
  await ifPossible(() =>
    Promise.all([del(id, store('files')), writeLatest(id, () => del(id, store('drafts')))]),
  );
}

/** Clears what is stale, and returns the rest, newest first. */
export async function keptDrafts(): Promise<SavedDraft[]> {
  const all = (await ifPossible(() => values<SavedDraft>(store('drafts')))) ?? [];
  await Promise.all(all.filter(isStale).map(({ id }) => forgetDraft(id)));
  return all.filter((draft) => !isStale(draft)).sort((a, b) => b.savedAt - a.savedAt);
}
