import { accessSync, constants, statSync } from 'node:fs';
import { hasCode, messageOf } from '@freesign/crypto';
import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { findingsOf } from '../../platform/checkup/probing.ts';
import { nearestFolder } from '../../platform/files/probe-files.ts';
import { eventsMissing, Keyring, keysMissing } from '../../platform/keyring/keyring.ts';
import { keyFilePath, readKeyFile } from '../../platform/keys/key-file.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Remembered } from './probe-storage.ts';

const { ok, warn, fail } = findingsOf('Keys', 'DATA_DIR');
const OTHERS_MAY_READ = 0o004;

export interface KeysCheck {
  findings: ServiceFinding[];
  /** Only keys that are known to be this database's. */
  keyring?: Keyring;
}

/** Warns of a key file that every user of the machine can read. */
export function probeKeyFileMode({ dataDir }: Settings): ServiceFinding[] {
  const path = keyFilePath(dataDir);
  // Windows has no such bits, and a folder that others cannot enter protects the file too.
  if (process.platform === 'win32' || !(statSync(dataDir).mode & 0o001)) return [];
  if (!(statSync(path).mode & OTHERS_MAY_READ)) return [];
  return [warn(`Every user of this machine can read ${path}.`, 'Give it the mode 600.')];
}

function beforeFirstStart(dataDir: string): ServiceFinding {
  // Throws where the first start could not make the folder.
  accessSync(nearestFolder(dataDir), constants.W_OK);
  return warn(
    `There are no keys in ${dataDir} yet. The first start makes them.`,
    'If this server has run before, name the folder that it used.',
  );
}

function compare(settings: Settings, remembered: Remembered | undefined): KeysCheck {
  const { dataDir } = settings;
  const path = keyFilePath(dataDir);
  const file = readKeyFile(dataDir);
  if (!file) {
    if (remembered?.keys) throw keysMissing(path);
    return { findings: [beforeFirstStart(dataDir)] };
  }
  const keyring = new Keyring(file);
  const exposed = probeKeyFileMode(settings);
  if (!remembered) {
    const says = `${path} is sound, but could not be compared with the events.`;
    return { findings: [findingsOf('Keys').warn(says, 'Mend the failure above.'), ...exposed] };
  }
  if (!remembered.keys && file.used) throw eventsMissing(path);
  keyring.mustMatch(remembered.keys, path);
  return { findings: [ok(`${path} fits the database.`), ...exposed], keyring };
}

/** Holds keys.json against the events, as a start does, and makes no key. */
export function probeKeys(settings: Settings, remembered: Remembered | undefined): KeysCheck {
  try {
    return compare(settings, remembered);
  } catch (error) {
    const says = messageOf(error);
    if (!hasCode(error, 'keys_missing', 'keys_wrong', 'keys_invalid', 'events_missing')) {
      const remedy = "Run this as the server's user, who must be able to write to that folder.";
      return { findings: [fail(`The keys cannot be used: ${says}.`, remedy)] };
    }
    // Each of these messages is the fault, and then the way out.
    const [, fault = says, remedy = ''] = /^(.*\.) ([A-Z].*)$/.exec(says) ?? [];
    return { findings: [fail(fault, remedy)] };
  }
}
