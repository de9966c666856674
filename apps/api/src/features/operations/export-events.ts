import { FreeSignError } from '@freesign/crypto';
import type { RegisteredKeys } from '@freesign/domain';
import { allEvents, type StoredEvent } from '../../platform/events/event-store.ts';
import { readFileSettings } from '../../platform/files/file-settings.ts';
import { existingKeyFile, keyFilePath, type KeyFile } from '../../platform/keys/key-file.ts';
import { Keyring } from '../../platform/keys/keyring.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Storage } from '../../platform/storage.ts';
import { encrypterFor } from './age-file.ts';
import { fileLines, forOperator, type FilesReport } from './carried-files.ts';
import { writeExport } from './export-file.ts';
import { emptyStoreError, keysIn, type OnProgress } from './whole-store.ts';

interface ExportOptions {
  withKeys: boolean;
  /** The age public keys to encrypt the file to. */
  recipients?: readonly string[];
  onProgress: OnProgress;
}

/** The placeholder of a damaged record would make a file that looks whole, and is not. */
function mustBeWhole({ event, isDamaged }: StoredEvent): void {
  if (!isDamaged) return;
  throw new FreeSignError(
    'event_damaged',
    `Event ${event.seq} of ${event.envelope_id} (${event.id}) is damaged, or a newer FreeSign ` +
      "wrote it, so no file was written. Upgrade, or mend it from the event store's own backup.",
  );
}

/**
 * Writes every event and carried file to a new file. Servers may go on working: every
 * beginning of the order of events is a state that the deployment has been in.
 */
export async function exportEvents(
  settings: Settings,
  { store, database }: Storage,
  path: string,
  { withKeys, recipients = [], onProgress }: ExportOptions,
): Promise<FilesReport & { events: number }> {
  const { dataDir } = settings;
  const encrypter = encrypterFor(recipients);
  let count = 0;
  let registered: RegisteredKeys | undefined;

  async function* events(): AsyncGenerator<StoredEvent> {
    for await (const stored of allEvents(store)) {
      mustBeWhole(stored);
      registered = keysIn(stored) ?? registered;
      count += 1;
      if (count % 500 === 0) onProgress(count);
      yield stored;
    }
    if (count === 0) throw emptyStoreError();
  }

  function keys(): KeyFile | undefined {
    if (!withKeys) return undefined;
    const file = existingKeyFile(dataDir);
    new Keyring(file).mustMatch(registered, keyFilePath(dataDir));
    return file;
  }

  const report: FilesReport = { parts: 0, problems: [] };
  const files = fileLines(database, readFileSettings(settings).store, report);
  await writeExport(path, events(), files, keys, encrypter).catch(forOperator);
  return { events: count, ...report };
}
