import { FreeSignError } from '@freesign/crypto';
import { dataOf, KEYS_STREAM, type RegisteredKeys } from '@freesign/domain';
import { eventSourceOf, setEventSource } from '../../platform/events/event-source.ts';
import { allEvents, type StoredEvent } from '../../platform/events/event-store.ts';
import {
  existingKeyFile,
  keyFilePath,
  readKeyFile,
  writeKeyFile,
  type KeyFile,
} from '../../platform/keys/key-file.ts';
import { Keyring } from '../../platform/keys/keyring.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Storage } from '../../storage.ts';
import { readExport, writeExport } from './export-file.ts';

type OnProgress = (count: number) => void;

const keysIn = ({ event }: StoredEvent): RegisteredKeys | undefined =>
  event.envelope_id === KEYS_STREAM ? (dataOf(event) as unknown as RegisteredKeys) : undefined;

/** Servers may go on working: every beginning of the order of events is a state that the deployment has been in. */
export async function exportEvents(
  { dataDir }: Settings,
  { store }: Storage,
  path: string,
  { withKeys, onProgress }: { withKeys: boolean; onProgress: OnProgress },
): Promise<number> {
  let [count, registered] = [0, undefined as RegisteredKeys | undefined];
  async function* events(): AsyncGenerator<StoredEvent> {
    for await (const stored of allEvents(store)) {
      registered = keysIn(stored) ?? registered;
      if (++count % 500 === 0) onProgress(count);
      yield stored;
    }
    if (count === 0)
      throw new FreeSignError('events_missing', 'The event store is empty. Check the settings.');
  }
  await writeExport(path, events(), () => {
    const keys = withKeys ? existingKeyFile(dataDir) : undefined;
    if (keys) new Keyring(keys).mustMatch(registered, keyFilePath(dataDir));
    return keys;
  });
  return count;
}

/** Changes nothing until the file, the store and the keys are known to fit. After an interruption it can be run again. */
export async function importEvents(
  settings: Settings,
  storage: Storage,
  path: string,
  onProgress: OnProgress,
): Promise<number> {
  const { present, keys } = await checkImport(settings, storage, path);
  writeKeyFile(settings.dataDir, keys);
  await setEventSource(storage.database, 'importing');
  let count = 0;
  await readExport(path, async (stored) => {
    if (++count > present) await storage.store.append([stored]);
    if (count % 100 === 0) onProgress(count);
  });
  await storage.projector.rebuild();
  await setEventSource(storage.database, eventSourceOf(settings));
  return count;
}

/** The store may hold a beginning of the file, and nothing else. */
async function checkImport(
  { dataDir, eventStoreUrl }: Settings,
  { store, database }: Storage,
  path: string,
): Promise<{ present: number; keys: KeyFile }> {
  const notEmpty = new FreeSignError(
    'store_not_empty',
    `The event store holds events that ${path} does not. Use an empty one.`,
  );
  const existing = allEvents(store);
  const newest = 'SELECT id FROM events ORDER BY position DESC LIMIT 1';
  let leftBehind =
    eventStoreUrl && (await database.run<{ id: string }>('newest-event', newest))[0]?.id;
  let [present, registered] = [0, undefined as RegisteredKeys | undefined];
  const packed = await readExport(path, async (stored) => {
    registered = keysIn(stored) ?? registered;
    if (stored.event.id === leftBehind) leftBehind = undefined;
    const next = await existing.next();
    if (next.done) return;
    if (next.value.event.id !== stored.event.id) throw notEmpty;
    present++;
  });
  if (!(await existing.next()).done) throw notEmpty;
  if (leftBehind)
    throw new FreeSignError(
      'export_outdated',
      `PostgreSQL holds newer events than ${path}. Stop every server, and export again.`,
    );
  const own = readKeyFile(dataDir);
  const keys = own ?? packed;
  if (!keys)
    throw new FreeSignError(
      'keys_missing',
      `${path} holds no keys. Put the deployment's at ${keyFilePath(dataDir)}.`,
    );
  new Keyring(keys).mustMatch(registered, own ? keyFilePath(dataDir) : path);
  return { present, keys };
}
