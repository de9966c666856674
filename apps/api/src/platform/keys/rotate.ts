import type { KeyRole } from '@freesign/evidence';
import type { Settings } from '../settings/settings.ts';
import type { Storage } from '../../storage.ts';
import { existingKeyFile, writeKeyFile } from './key-file.ts';
import { Keyring } from './keyring.ts';
import { newKeyPem } from './local-signer.ts';

/** Adds a key that signs from the next start on, and returns its did:key. The old ones stay published. */
export async function rotateKey(
  settings: Settings,
  { store }: Storage,
  role: KeyRole,
): Promise<string> {
  existingKeyFile(settings.dataDir);
  await Keyring.open(settings, store);
  const file = existingKeyFile(settings.dataDir);
  // The file first: a key that the events name must never be missing from it.
  writeKeyFile(
    settings.dataDir,
    { ...file, [role]: [...file[role], newKeyPem()] },
    { replace: true },
  );
  return (await Keyring.open(settings, store)).signer(role).did;
}
