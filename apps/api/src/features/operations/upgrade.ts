// The first start on a database from before the data keys. Each step is one transaction that also
// moves the checkpoint `conversion`, so a process can be killed at any point, and several can share
// the work. Nothing is served until that row is gone.
import { FreeSignError, messageOf } from '@freesign/crypto';
import { KEYS_STREAM, printable } from '@freesign/domain';
import type { EntityManager } from 'typeorm';
import { CheckpointRow } from '../../platform/database/core.entities.ts';
import type { EventStore, Position, StoredEvent } from '../../platform/events/event-store.ts';
import { PostgresEventStore } from '../../platform/events/postgres-event-store.ts';
import { saveDataKeys } from '../../platform/events/data-keys.ts';
import { Keyring } from '../../platform/keyring/keyring.ts';
import type { Settings } from '../../platform/settings/settings.ts';
import type { Storage } from '../../platform/storage.ts';
import { encryptStream, type EncryptedStream } from './released-streams.ts';
import { UpgradeProgress } from './upgrade-progress.ts';

/** The checkpoint's `position`, as JSON. It begins as an empty text. */
interface Stage {
  /** Every stream that begins at or before this place is done. */
  after: Position;
  events: number;
  /** The events are done, and the tables have been emptied. */
  isReplaying?: true;
}

const CONVERSION = { name: 'conversion' };
const STREAMS_AT_ONCE = 25;

const REWRITE = `
  UPDATE events SET body = new.body, sealed = new.sealed
  FROM unnest($1::text[], $2::integer[], $3::text[], $4::text[]) AS new (stream, seq, body, sealed)
  WHERE events.stream = new.stream AND events.seq = new.seq`;

async function lockStage(manager: EntityManager): Promise<Stage | undefined> {
  const lock = { mode: 'pessimistic_write' } as const;
  const row = await manager.findOne(CheckpointRow, { where: CONVERSION, lock });
  if (!row) return undefined;
  return row.position ? (JSON.parse(row.position) as Stage) : { after: null, events: 0 };
}

/** No other transaction ever sees the table without its trigger. */
async function rewrite(manager: EntityManager, records: StoredEvent[]): Promise<void> {
  if (records.length === 0) return;
  await manager.query('ALTER TABLE events DISABLE TRIGGER append_only');
  await manager.query(REWRITE, [
    records.map(({ event }) => event.envelope_id),
    records.map(({ event }) => event.seq),
    records.map(({ event }) => JSON.stringify(event)),
    records.map(({ encrypted }) => encrypted),
  ]);
  await manager.query('ALTER TABLE events ENABLE TRIGGER append_only');
}

class Conversion {
  constructor(
    private readonly storage: Storage,
    private readonly records: EventStore,
    private readonly progress: UpgradeProgress,
  ) {}

  /** Converts the streams that begin in the next batch of events. False once none are left. */
  step(): Promise<boolean> {
    return this.storage.database.orm.transaction(async (manager) => {
      const stage = await lockStage(manager);
      if (!stage || stage.isReplaying) return false;
      const { events, position, isLast } = await this.records.readAll(stage.after);
      const streams = events
        .filter(({ event }) => event.seq === 1 && this.storage.protector.mayBePersonal(event))
        .map(({ event }) => event.envelope_id);
      for (let i = 0; i < streams.length; i += STREAMS_AT_ONCE) {
        await this.convert(manager, streams.slice(i, i + STREAMS_AT_ONCE));
      }
      const next: Stage = { after: position, events: stage.events + events.length };
      if (isLast) {
        // The old tables hold names in plain.
        await this.storage.projector.emptyTables(manager);
        next.isReplaying = true;
      }
      await manager.update(CheckpointRow, CONVERSION, { position: JSON.stringify(next) });
      this.progress.converted(next.events);
      return !isLast;
    });
  }

  /** EventStoreDB cannot rewrite. There the keys alone are stored, by which people are found. */
  private async convert(manager: EntityManager, streams: string[]): Promise<void> {
    const done: EncryptedStream[] = [];
    for (const stream of streams) {
      const records = await this.records.read(stream);
      try {
        done.push(encryptStream(this.storage, records));
      } catch (error) {
        this.progress.tell(
          printable(`${stream} is damaged, and stays in plain. ${messageOf(error)}`),
        );
      }
    }
    await saveDataKeys(
      manager,
      done.flatMap(({ keys }) => keys),
    );
    if (this.records instanceof PostgresEventStore) {
      await rewrite(
        manager,
        done.flatMap(({ records }) => records),
      );
    }
  }
}

/** While an import moves them to EventStoreDB, the settings name a store that they are not in. */
async function releasedStore({ database, records }: Storage): Promise<EventStore> {
  const source = { name: 'event_source', position: 'postgres' };
  const isInPostgres = await database.repository(CheckpointRow).existsBy(source);
  return isInPostgres ? new PostgresEventStore(database) : records;
}

function stopIfAsked(signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return;
  throw new FreeSignError('upgrade_stopped', 'The upgrade was stopped. The next start goes on.');
}

/**
 * Encrypts what an older version stored, and makes the tables anew. Usually there is nothing to do.
 */
export async function upgradeStorage(
  settings: Settings,
  storage: Storage,
  signal?: AbortSignal,
): Promise<void> {
  const { database, projector } = storage;
  const checkpoints = database.repository(CheckpointRow);
  if (!(await checkpoints.existsBy(CONVERSION))) return;

  const records = await releasedStore(storage);
  // Data keys that another deployment's secret had wrapped would lock everything away.
  if ((await records.read(KEYS_STREAM)).length > 0) await Keyring.open(settings, records);
  const progress = await UpgradeProgress.begin(database, records instanceof PostgresEventStore);

  const conversion = new Conversion(storage, records, progress);
  while (await conversion.step()) stopIfAsked(signal);
  await projector.catchUp((position) => {
    stopIfAsked(signal);
    progress.replayed(position);
  });
  await checkpoints.delete(CONVERSION);
  progress.end();
}
