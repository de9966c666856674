import type { KeyRole } from '@freesign/evidence';
import type { EventStore } from '../events/event-store.ts';
import type { Settings } from '../settings/settings.ts';
import { existingKeyFile, writeKeyFile } from '../keys/key-file.ts';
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
  const { dataDir } = settings;
  // Only keys that exist and match the events are rotated. Opening alone would make new ones.
  existingKeyFile(dataDir);
  await Keyring.open(settings, store);

  // The file first: a key that the events name must never be missing from it.
  const file = existingKeyFile(dataDir);
  writeKeyFile(dataDir, { ...file, [role]: [...file[role], newKeyPem()] }, { replace: true });
  const keyring = await Keyring.open(settings, store);
  return keyring.signer(role).did;
}
