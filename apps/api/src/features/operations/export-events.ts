import { readFileSettings } from '../../platform/files/file-settings.ts';
import { existingKeyFile, keyFilePath, type KeyFile } from '../../platform/keys/key-file.ts';
import { Keyring } from '../../platform/keyring/keyring.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Storage } from '../../platform/storage.ts';
import { encrypterFor } from './age-file.ts';
import { fileLines, forOperator, type FilesReport } from './carried-files.ts';
import { writeExport } from './export-file.ts';
import { SavedRecords } from './saved-records.ts';
import type { OnProgress } from './whole-store.ts';

interface ExportOptions {
  withKeys: boolean;
  /** The age public keys to encrypt the file to. */
  recipients?: readonly string[];
  onProgress: OnProgress;
}

/**
 * Writes every event, wrapped data key and carried file to a new file. Servers may go on working:
 * every beginning of the order of events is a state that the deployment has been in.
 */
export async function exportEvents(
  settings: Settings,
  storage: Storage,
  path: string,
  { withKeys, recipients = [], onProgress }: ExportOptions,
): Promise<FilesReport & { events: number; inPlain: string[] }> {
  const { dataDir } = settings;
  const encrypter = encrypterFor(recipients);
  const saved = new SavedRecords(storage, onProgress);

  function keys(): KeyFile | undefined {
    if (!withKeys && !saved.hasEncrypted) return undefined;
    const file = existingKeyFile(dataDir);
    new Keyring(file).mustMatch(saved.registered, keyFilePath(dataDir));
    return withKeys ? file : undefined;
  }

  const report: FilesReport = { parts: 0, problems: [] };
  const files = fileLines(storage.database, readFileSettings(settings).store, report);
  await writeExport(path, saved.lines(), files, keys, encrypter).catch(forOperator);
  return { events: saved.count, inPlain: [...saved.inPlain], ...report };
}
