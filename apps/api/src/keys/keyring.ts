import { createPrivateKey } from 'node:crypto';
import { FreeSignError, sha256Hex } from '@freesign/crypto';
import { keyRegistryDecider, NO_ORIGIN } from '@freesign/domain';
import { keysDocument, type DidSigner, type KeyRole, type KeysDocument } from '@freesign/evidence';
import type { EventStore } from '../events/event-store.ts';
import { now } from '../events/ids.ts';
import { Streams } from '../events/streams.ts';
import type { Settings } from '../settings/settings.ts';
import { generateKeyFile, keyFilePath, readKeyFile, writeKeyFile, type KeyFile } from './key-file.ts';
import { didSigner } from './local-signer.ts';
import { Secrets } from './secrets.ts';

const STREAM = 'keys';

/** The deployment's keys, held against the events' record of which keys it has. */
export class Keyring {
  readonly secrets: Secrets;
  readonly history: Record<KeyRole, DidSigner[]>;
  readonly document: KeysDocument;

  constructor(readonly file: KeyFile) {
    const signers = (pems: string[]): DidSigner[] => pems.map((pem) => didSigner(createPrivateKey(pem)));
    this.secrets = new Secrets(file.secret);
    this.history = { issuer: signers(file.issuer), log: signers(file.log) };
    this.document = keysDocument(this.history);
  }

  /** Makes the keys at the very first start. For events that exist, they are never made anew. */
  static async open({ dataDir, serviceName }: Settings, store: EventStore): Promise<Keyring> {
    if (!readKeyFile(dataDir)) {
      if ((await store.read(STREAM)).length && !readKeyFile(dataDir)) {
        const advice = 'Restore it from a backup, or point DATA_DIR at the folder that holds it.';
        throw new FreeSignError(
          'keys_missing',
          `The database is in use, but its keys, ${keyFilePath(dataDir)}, are missing. ${advice}`,
        );
      }
      writeKeyFile(dataDir, await generateKeyFile(serviceName));
    }
    const keyring = new Keyring(readKeyFile(dataDir)!);
    await keyring.register(store, keyFilePath(dataDir));
    return keyring;
  }

  signer(role: KeyRole): DidSigner {
    return this.history[role].at(-1)!;
  }

  async register(store: EventStore, source: string): Promise<void> {
    const keys = {
      secret_check: this.secrets.hmac('check'),
      ca_sha256: sha256Hex(this.file.ca.certificate),
      issuer: this.history.issuer.map(({ did }) => did),
      log: this.history.log.map(({ did }) => did),
    };
    await new Streams(store, keyRegistryDecider).execute(STREAM, NO_ORIGIN, () => ({ keys, source, now: now() }));
  }
}
