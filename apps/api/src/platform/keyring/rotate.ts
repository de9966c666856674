import type { KeyRole } from '@freesign/evidence';
import type { EventStore } from '../events/event-store.ts';
import type { Settings } from '../settings/settings.ts';
import { existingKeyFile, generateCa, writeKeyFile, type KeyFile } from '../keys/key-file.ts';
import { Keyring } from './keyring.ts';
import { newKeyPem } from '../keys/local-signer.ts';

/**
 * Adds a key that signs from the next start on, and returns its did:key. The old ones stay
 * published.
 */
export async function rotateKey(
  settings: Settings,
  { store }: { store: EventStore },
  role: KeyRole,
): Promise<string> {
  const keyring = await addKey(settings, store, (file) => ({
    ...file,
    [role]: [...file[role], newKeyPem()],
  }));
  return keyring.signer(role).did;
}

/** Adds a built-in CA, which signs from the next start on. The old ones keep their keys. */
export async function addCa(settings: Settings, store: EventStore): Promise<Keyring> {
  const ca = await generateCa(settings.serviceName);
  return addKey(settings, store, (file) => ({
    ...file,
    version: 2,
    later_cas: [...(file.later_cas ?? []), ca],
  }));
}

async function addKey(
  settings: Settings,
  store: EventStore,
  withKey: (file: KeyFile) => KeyFile,
): Promise<Keyring> {
  const { dataDir } = settings;
  // Only keys that exist and match the events are rotated. Opening alone would make new ones.
  existingKeyFile(dataDir);
  await Keyring.open(settings, store);

  // The file first: a key that the events name must never be missing from it.
  writeKeyFile(dataDir, withKey(existingKeyFile(dataDir)), { replace: true });
  return Keyring.open(settings, store);
}
