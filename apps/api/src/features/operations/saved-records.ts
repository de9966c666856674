// The events and data keys of an export. Nothing personal goes into it in plain.
import { FreeSignError, messageOf } from '@freesign/crypto';
import type { RegisteredKeys } from '@freesign/domain';
import { LRUCache } from 'lru-cache';
import { MoreThan } from 'typeorm';
import type { Position, StoredEvent } from '../../platform/events/event-store.ts';
import { toRecord } from '../../platform/events/stored-record.ts';
import { DataKeyRow } from '../../platform/events/data-keys.entities.ts';
import type { Storage } from '../../platform/storage.ts';
import type { RecordLine } from './export-file.ts';
import { encryptStream } from './released-streams.ts';
import { emptyStoreError, keysIn, type OnProgress } from './whole-store.ts';

const KEYS_AT_ONCE = 1000;

/** The placeholder of a damaged record would make a file that looks whole, and is not. */
function mustBeWhole({ event, isDamaged }: StoredEvent): void {
  if (!isDamaged) return;
  throw new FreeSignError(
    'event_damaged',
    `Event ${event.seq} of ${event.envelope_id} (${event.id}) is damaged, or a newer FreeSign ` +
      "wrote it, so no file was written. Upgrade, or mend it from the event store's own backup.",
  );
}

/** Reads a store that servers may be writing to, as a state that it has been in. */
export class SavedRecords {
  count = 0;
  /** The deployment's keys, as the events name them. */
  registered: RegisteredKeys | undefined;
  /** Whether the deployment's secret was used, for events that lie in plain. */
  hasEncrypted = false;
  /** A sentence for each stream that is too damaged to be encrypted. */
  readonly inPlain = new Set<string>();
  private position: Position = null;
  /** Streams that lie in plain, encrypted. One that has dropped out gets further keys. */
  private readonly encrypted = new LRUCache<string, StoredEvent[]>({ max: 500 });

  constructor(
    private readonly storage: Storage,
    private readonly onProgress: OnProgress,
  ) {}

  /**
   * A key is stored before its events, and destroyed after the erasure's event. So keys that are
   * read after the events lack none, but may show an erasure that those events do not. Then the
   * events go on, with the keys that they need, until a round meets no destroyed key.
   */
  async *lines(): AsyncGenerator<RecordLine> {
    yield* this.eventsToEnd();
    if (this.count === 0) throw emptyStoreError();
    yield* this.allKeys();
    for (;;) {
      const streams = new Set<string>();
      yield* this.eventsToEnd(streams);
      const keys = await this.storage.dataKeys.of([...streams]);
      for (const key of keys) yield { data_key: key };
      if (keys.every(({ erased_at }) => erased_at === null)) return;
    }
  }

  private async *eventsToEnd(streams?: Set<string>): AsyncGenerator<RecordLine> {
    for (;;) {
      const batch = await this.storage.records.readAll(this.position, { withEncrypted: true });
      for (const record of batch.events) {
        mustBeWhole(record);
        streams?.add(record.event.envelope_id);
        this.registered = keysIn(record) ?? this.registered;
        this.count += 1;
        if (this.count % 500 === 0) this.onProgress(this.count);
        if (this.storage.protector.isInPlain(record)) yield* this.encrypt(record);
        else yield toRecord(record);
      }
      this.position = batch.position;
      if (batch.isLast) return;
    }
  }

  private async *allKeys(): AsyncGenerator<RecordLine> {
    for (let after: string | undefined = ''; after !== undefined;) {
      const rows: DataKeyRow[] = await this.storage.database.repository(DataKeyRow).find({
        where: { id: MoreThan(after) },
        order: { id: 'ASC' },
        take: KEYS_AT_ONCE,
      });
      for (const row of rows) yield { data_key: row };
      after = rows.at(-1)?.id;
    }
  }

  /** For what EventStoreDB has kept in plain. These keys exist only in the file. */
  private async *encrypt(record: StoredEvent): AsyncGenerator<RecordLine> {
    const { envelope_id: stream, seq } = record.event;
    const find = (): StoredEvent | undefined =>
      this.encrypted.get(stream)?.find(({ event }) => event.seq === seq);
    if (!find()) {
      this.hasEncrypted = true;
      const all = await this.storage.records.read(stream);
      try {
        const { records, keys } = encryptStream(this.storage, all);
        this.encrypted.set(stream, records);
        for (const key of keys) yield { data_key: key };
      } catch (error) {
        this.inPlain.add(`${stream} is damaged, and is saved in plain. ${messageOf(error)}`);
      }
    }
    yield toRecord(find() ?? record);
  }
}
