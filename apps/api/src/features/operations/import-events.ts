import { FreeSignError } from '@freesign/crypto';
import type { RegisteredKeys } from '@freesign/domain';
import type { Database } from '../../platform/database/database.ts';
import { eventSourceOf, setEventSource } from '../../platform/events/event-source.ts';
import { allEvents } from '../../platform/events/event-store.ts';
import { readFileSettings } from '../../platform/files/file-settings.ts';
import type { DataKeyRow } from '../../platform/events/data-keys.entities.ts';
import {
  keyFilePath,
  readKeyFile,
  writeKeyFile,
  type KeyFile,
} from '../../platform/keys/key-file.ts';
import { Keyring } from '../../platform/keyring/keyring.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Storage } from '../../platform/storage.ts';
import { forOperator, restoreFileLine } from './carried-files.ts';
import { readExport, type ExportSource } from './export-file.ts';
import { upgradeStorage } from './upgrade.ts';
import { keysIn, type OnProgress } from './whole-store.ts';

const KEYS_AT_ONCE = 500;

/** What a first reading of the file finds. */
interface Survey {
  /** How many of its events the store holds already. */
  present: number;
  hasFiles: boolean;
  /** The keys that its events name. */
  registered: RegisteredKeys | undefined;
  /** The keys that it holds, if it is a backup. */
  packedKeys: KeyFile | undefined;
}

/**
 * Fills the store from an export or a backup, and returns the number of events. It changes nothing
 * until the file, the store and the keys are known to fit. After an interruption it can be run
 * again.
 */
export async function importEvents(
  settings: Settings,
  storage: Storage,
  source: ExportSource,
  onProgress: OnProgress,
): Promise<number> {
  const { path } = source;
  const survey = await surveyFile(settings, storage, source);
  const files = readFileSettings(settings).store;
  if (survey.hasFiles && !files) {
    throw new FreeSignError(
      'files_off',
      `${path} holds carried files, and FILES_URL=none leaves no place for them. Unset it for now.`,
    );
  }
  writeKeyFile(settings.dataDir, matchingKeys(settings, path, survey));
  await upgradeStorage(settings, storage);
  await setEventSource(storage.database, 'importing');
  const dataKeys: DataKeyRow[] = [];
  let count = 0;
  await readExport(source, {
    async event(stored, version) {
      count += 1;
      // Version 1 is encrypted on its way in. Later ones hold the records as they lie at rest.
      const store = version === 1 ? storage.store : storage.records;
      if (count > survey.present) await store.append([stored]);
      if (count % 100 === 0) onProgress(count);
    },
    async dataKey(row) {
      if (dataKeys.push(row) === KEYS_AT_ONCE) await storage.dataKeys.save(dataKeys.splice(0));
    },
    async file(line) {
      if (files) await restoreFileLine(storage.database, files, line).catch(forOperator);
    },
  });
  await storage.dataKeys.save(dataKeys);
  // This also destroys each key whose erasure came while the file was being written.
  await storage.projector.rebuild();
  await setEventSource(storage.database, eventSourceOf(settings));
  return count;
}

/** The store may hold a beginning of the file, and nothing else. */
async function surveyFile(
  { eventStoreUrl }: Settings,
  { records, database }: Storage,
  source: ExportSource,
): Promise<Survey> {
  const { path } = source;
  const notEmpty = new FreeSignError(
    'store_not_empty',
    `The event store holds events that ${path} does not. Use an empty one.`,
  );
  const existing = allEvents(records);
  // In a move to EventStoreDB, the file must reach the last event that PostgreSQL holds.
  let leftBehind = eventStoreUrl ? await newestEventInPostgres(database) : undefined;
  let present = 0;
  let hasFiles = false;
  let registered: RegisteredKeys | undefined;

  const packedKeys = await readExport(source, {
    async event(stored) {
      registered = keysIn(stored) ?? registered;
      if (stored.event.id === leftBehind) leftBehind = undefined;
      const next = await existing.next();
      if (next.done) return;
      if (next.value.event.id !== stored.event.id) throw notEmpty;
      present += 1;
    },
    dataKey: () => Promise.resolve(),
    file() {
      hasFiles = true;
      return Promise.resolve();
    },
  });

  const beyondFile = await existing.next();
  if (!beyondFile.done) throw notEmpty;
  if (leftBehind) {
    throw new FreeSignError(
      'export_outdated',
      `PostgreSQL holds newer events than ${path}. Stop every server, and export again.`,
    );
  }
  return { present, hasFiles, registered, packedKeys };
}

/** Raw SQL, since the events' table has no entity: nothing but the store may write to it. */
async function newestEventInPostgres(database: Database): Promise<string | undefined> {
  const query = 'SELECT id FROM events ORDER BY position DESC LIMIT 1';
  const [newest] = await database.run<{ id: string }>('newest-event', query);
  return newest?.id;
}

/** The data folder's keys, or else the file's. Throws unless they are what the events name. */
function matchingKeys({ dataDir }: Settings, path: string, survey: Survey): KeyFile {
  const ownKeys = readKeyFile(dataDir);
  const keys = ownKeys ?? survey.packedKeys;
  if (!keys) {
    throw new FreeSignError(
      'keys_missing',
      `${path} holds no keys. Put the deployment's at ${keyFilePath(dataDir)}.`,
    );
  }
  new Keyring(keys).mustMatch(survey.registered, ownKeys ? keyFilePath(dataDir) : path);
  return keys;
}
