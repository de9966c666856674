import { existsSync } from 'node:fs';
import { envelopeKind, envelopeProjection } from './features/envelopes/index.ts';
import { upgradeStorage } from './features/operations/index.ts';
import { passkeysKind } from './features/passkeys/index.ts';
import { requestKind, requestProjection } from './features/requests/index.ts';
import { apiKeysKind, keyUsesKind, loginKind, logoutsKind } from './features/senders/index.ts';
import { logProjection } from './features/transparency/index.ts';
import { deliveryProjection, webhookKind } from './features/webhooks/index.ts';
import { cosignatureProjection } from './features/witnessing/index.ts';
import { checkEventSource } from './platform/events/event-source.ts';
import { Projections } from './platform/events/projection.ts';
import { wrongSetting, type Environment } from './platform/settings/reader.ts';
import { Settings } from './platform/settings/settings.ts';
import { Storage } from './platform/storage.ts';

/** Every kind of stream that holds anything personal. */
const STREAM_KINDS = [
  envelopeKind,
  passkeysKind,
  loginKind,
  logoutsKind,
  apiKeysKind,
  keyUsesKind,
  requestKind,
  webhookKind,
];

/** Every feature's tables, in the order in which each batch of events is applied to them. */
export const PROJECTIONS = new Projections(
  [envelopeProjection, logProjection, cosignatureProjection, requestProjection, deliveryProjection],
  STREAM_KINDS,
);

/**
 * For the operator's commands, which work whether or not a server is running. `mayBeNew` is for
 * those that fill a store.
 */
export async function withStorage<Result>(
  environment: Environment,
  work: (settings: Settings, storage: Storage) => Promise<Result>,
  { mayBeNew = false } = {},
): Promise<Result> {
  const settings = new Settings(environment);
  // A mistyped DATA_DIR must not leave a new, empty deployment there, which would pass every check.
  if (!mayBeNew && !settings.databaseUrl && !existsSync(settings.dataDir)) {
    throw wrongSetting('DATA_DIR', `names no deployment: ${settings.dataDir} is not there.`);
  }
  const storage = await Storage.open(settings, PROJECTIONS, { isPatient: true });
  try {
    if (!mayBeNew) {
      await checkEventSource(settings, storage.database);
      await upgradeStorage(settings, storage);
    }
    return await work(settings, storage);
  } finally {
    await storage.close();
  }
}
