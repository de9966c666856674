// What this browser keeps of sending to many, so that a closed tab loses nothing.
import type { BulkEntry, BulkJournal } from '@freesign/client';
import type { ConsentAnswer } from '@freesign/evidence';
import type { Translator } from '@freesign/messages';
import { clear, delMany, entries, get, keys, set } from 'idb-keyval';
import { ifPossible, store } from '../device/device-storage.ts';
import { forgetKey, keepKey, keyOf } from '../device/request-keys.ts';
import { fromStoredFile, toStoredFile, type StoredFile } from '../device/stored-file.ts';
import { TranslatedError } from '../language/error-text.ts';

/** What the sender has chosen for a template. */
export interface Choices {
  list?: { name: string; bytes: Uint8Array };
  senderName: string;
  title: string;
  message: string;
  isAnyOrder: boolean;
  ignoredColumns: string[];
}

const choicesKey = (templateName: string): string => `choices/${templateName}`;
const rowsPrefix = (templateName: string): string => `rows/${templateName}/`;

export async function keepBulkTemplate(file: File): Promise<void> {
  await ifPossible(async () => set('template', await toStoredFile(file), store('bulk')));
}

export const loadBulkTemplate = (): Promise<File | undefined> =>
  ifPossible(async () => fromStoredFile(await get<StoredFile>('template', store('bulk'))));

export const saveChoices = (templateName: string, choices: Choices): Promise<void> =>
  ifPossible(() => set(choicesKey(templateName), { version: 1, ...choices }, store('bulk')));

export async function loadChoices(templateName: string): Promise<Choices | undefined> {
  const saved = await ifPossible(() =>
    get<Choices & { version: number }>(choicesKey(templateName), store('bulk')),
  );
  return saved?.version === 1 ? saved : undefined;
}

const keyNameOf = ({ id, sent }: BulkEntry): string => sent?.requestId ?? `bulk:${id}`;

/** The keys go where all others do, which is only to memory where they may not be stored. */
export function journalOf(
  templateName: string,
  consent: ConsentAnswer,
  t: Translator<'bulk'>,
): BulkJournal {
  const prefix = rowsPrefix(templateName);
  return {
    async entries() {
      const all = (await ifPossible(() => entries<string, BulkEntry>(store('bulk')))) ?? [];
      const own = all.filter(([key]) => key.startsWith(prefix)).map(([, entry]) => entry);
      return Promise.all(
        own.map(async (entry) => ({ ...entry, identity: await keyOf(keyNameOf(entry)) })),
      );
    },
    async save({ identity, ...entry }) {
      if (identity) await keepKey(keyNameOf(entry), identity, consent);
      try {
        await set(prefix + entry.id, entry, store('bulk'));
      } catch (cause) {
        throw new TranslatedError('storage_unavailable', t('noRecord'), { cause });
      }
      if (entry.sent) await forgetKey(keyNameOf({ ...entry, sent: undefined }));
    },
  };
}

/** Afterwards every row counts as new. The requests and their keys stay. */
export async function forgetRows(templateName: string): Promise<void> {
  const all = await keys<string>(store('bulk'));
  await delMany(
    all.filter((key) => key.startsWith(rowsPrefix(templateName))),
    store('bulk'),
  );
}

export const forgetBulk = (): Promise<void> => ifPossible(() => clear(store('bulk')));
