import { createPrivateKey } from 'node:crypto';
import { FreeSignError, sha256Hex } from '@freesign/crypto';
import { keyRegistryDecider, KEYS_STREAM, NO_ORIGIN, type RegisteredKeys } from '@freesign/domain';
import { keysDocument, type DidSigner, type KeyRole, type KeysDocument } from '@freesign/evidence';
import type { EventStore } from '../events/event-store.ts';
import { now } from '../events/ids.ts';
import { Streams } from '../events/streams.ts';
import type { Settings } from '../settings/settings.ts';
import {
  existingKeyFile,
  generateKeyFile,
  keyFilePath,
  markAsUsed,
  readKeyFile,
  writeKeyFile,
  type KeyFile,
} from '../keys/key-file.ts';
import { didSigner } from '../keys/local-signer.ts';
import { Secrets } from '../keys/secrets.ts';

function signersOf(pems: string[]): DidSigner[] {
  return pems.map((pem) => didSigner(createPrivateKey(pem)));
}

export function keysMissing(path: string): FreeSignError {
  return new FreeSignError(
    'keys_missing',
    `The database is in use, but its keys, ${path}, are missing. ` +
      'Restore it from a backup, or point DATA_DIR at the folder that holds it.',
  );
}

export function eventsMissing(path: string): FreeSignError {
  return new FreeSignError(
    'events_missing',
    `${path} has been in use, but the event store is empty. ` +
      'Check DATABASE_URL and EVENTSTORE_URL, restore the events, ' +
      'or start anew in another DATA_DIR.',
  );
}

/** The deployment's keys, held against the events' record of which keys it has. */
export class Keyring {
  readonly secrets: Secrets;
  /** Every key of each role, oldest first. */
  readonly history: Record<KeyRole, DidSigner[]>;
  /** The public keys, as they are published. */
  readonly document: KeysDocument;

  constructor(readonly file: KeyFile) {
    this.secrets = new Secrets(file.secret);
    this.history = { issuer: signersOf(file.issuer), log: signersOf(file.log) };
    this.document = keysDocument(this.history);
  }

  /**
   * Makes the keys at the very first start. Keys and events belong together: neither is made anew
   * for the other.
   */
  static async open({ dataDir, serviceName }: Settings, store: EventStore): Promise<Keyring> {
    const path = keyFilePath(dataDir);
    // In this order, since another process may be making its first start: it writes the file,
    // then the event, then the mark.
    const wereUsed = readKeyFile(dataDir)?.used;
    const hasEvents = (await store.read(KEYS_STREAM)).length > 0;
    const file = readKeyFile(dataDir);
    if (hasEvents && !file) throw keysMissing(path);
    // Going on would sign a second, different log with the same key.
    if (!hasEvents && wereUsed) throw eventsMissing(path);
    if (!file) writeKeyFile(dataDir, await generateKeyFile(serviceName));

    // Read again: of two first starts, only one process's file is kept.
    const keyring = new Keyring(existingKeyFile(dataDir));
    const registry = new Streams(store, keyRegistryDecider);
    await registry.execute(KEYS_STREAM, NO_ORIGIN, () => keyring.registration(path));
    if (!keyring.file.used) markAsUsed(dataDir);
    return keyring;
  }

  /** The key that signs today: the role's newest. */
  signer(role: KeyRole): DidSigner {
    const newest = this.history[role].at(-1);
    if (!newest) throw new Error(`The key file has no ${role} key.`);
    return newest;
  }

  /** Throws unless these are the keys that the events name. */
  mustMatch(registered: RegisteredKeys | undefined, source: string): void {
    keyRegistryDecider.decide(registered, this.registration(source));
  }

  private registration(source: string): { keys: RegisteredKeys; source: string; now: string } {
    const laterCas = this.file.later_cas?.map(({ certificate }) => sha256Hex(certificate));
    const keys = {
      secret_check: this.secrets.hmac('check'),
      ca_sha256: sha256Hex(this.file.ca.certificate),
      ...(laterCas && { later_cas: laterCas }),
      issuer: this.history.issuer.map(({ did }) => did),
      log: this.history.log.map(({ did }) => did),
    };
    return { keys, source, now: now() };
  }
}
