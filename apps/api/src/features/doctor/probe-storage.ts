import { hasCode, messageOf } from '@freesign/crypto';
import type { CheckpointsState, RegisteredKeys } from '@freesign/domain';
import { asSentence } from '../../platform/checkup/cause.ts';
import type { ServiceFinding } from '../../platform/checkup/finding.ts';
import { findingOfError, findingsOf } from '../../platform/checkup/probing.ts';
import { probeDatabase } from '../../platform/database/probe.ts';
import { mustFollowSource } from '../../platform/events/event-source.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import { Records, withDatabaseUrl } from './records.ts';

/** What the other probes need to know of the deployment's past. */
export interface Remembered {
  /** Undefined before the first start. */
  keys: RegisteredKeys | undefined;
  withdrawnCas: string[];
  log: CheckpointsState;
  logSize: number;
  cosigners: string[];
  uploadIds: string[];
}

export interface StorageCheck {
  findings: ServiceFinding[];
  /** Undefined where the database or the event store cannot be read. */
  remembered?: Remembered;
}

const SERVICE = 'Event store';
const { ok, fail } = findingsOf(SERVICE);

function storeFinding(error: unknown, { eventStoreUrl }: Settings): ServiceFinding {
  if (hasCode(error, 'invalid_setting')) return findingOfError(SERVICE, error);
  const says = asSentence(messageOf(error));
  const isAway = (error as { code?: string }).code === 'store_unavailable';
  if (!eventStoreUrl || !isAway || says.includes('freesign rebuild')) {
    return { service: SERVICE, state: 'fail', says };
  }
  const remedy = says.includes('credentials')
    ? 'Correct the login. Its user must be allowed to read $all.'
    : 'Check that EventStoreDB runs there, and that tls and tlsCAFile are as it expects.';
  return findingsOf(SERVICE, 'EVENTSTORE_URL').fail(says, remedy);
}

async function readEvents(settings: Settings, records: Records): Promise<StorageCheck> {
  const source = await records.checkpoint('event_source');
  if (source) mustFollowSource(settings, source);
  await records.mustFeedTables();
  const log = await records.origins();
  const remembered = {
    keys: await records.registeredKeys(),
    withdrawnCas: await records.withdrawnAuthorities(),
    log,
    logSize: (await records.logTip())?.state.size ?? 0,
    cosigners: await records.cosigners(log.origins.at(-1)?.origin),
    uploadIds: await records.newestUploads(),
  };
  const stalled = await records.stalledStreams();
  if (stalled > 0) {
    const finding = fail(
      `Streams that are stalled at an event which cannot be read: ${stalled}.`,
      'Run "freesign audit", which names them. If a newer FreeSign wrote them, upgrade this one.',
    );
    return { findings: [finding], remembered };
  }
  const place = settings.eventStoreUrl ? 'EventStoreDB' : 'the database';
  const says = remembered.keys
    ? `The events are in ${place}, and can be read.`
    : `There are no events in ${place} yet.`;
  return { findings: [ok(says)], remembered };
}

async function checkAt(settings: Settings, url: string | undefined): Promise<StorageCheck> {
  const database = url
    ? await probeDatabase(settings, url)
    : [findingsOf('Database').ok('The first start makes an embedded PostgreSQL.')];
  const isUsable = database.every(({ state }) => state !== 'fail');
  if (!isUsable && !settings.eventStoreUrl) return { findings: database };
  // EventStoreDB can be tried without the tables.
  const { findings, remembered } = await Records.use(
    settings,
    isUsable ? url : undefined,
    (records) => readEvents(settings, records),
  ).catch((error: unknown): StorageCheck => ({ findings: [storeFinding(error, settings)] }));
  return { findings: [...database, ...findings], remembered: isUsable ? remembered : undefined };
}

/** Tries the database and the event store. */
export async function probeStorage(settings: Settings): Promise<StorageCheck> {
  try {
    return await withDatabaseUrl(settings, (url) => checkAt(settings, url));
  } catch (error) {
    const finding = findingsOf('Database', 'DATA_DIR').fail(
      asSentence(messageOf(error)),
      "Run this as the server's user, and see postgres/postgres.log in that folder.",
    );
    return { findings: [finding] };
  }
}
