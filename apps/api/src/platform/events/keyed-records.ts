import type { DataKeyRow } from './data-keys.entities.ts';
import type { DataKeys } from './data-keys.ts';
import type { EventStore, StoredEvent } from './event-store.ts';

export interface RecordsAndKeys {
  records: StoredEvent[];
  keys: DataKeyRow[];
}

/** A stream's records together with its data keys. */
export interface KeyedRecords {
  /** As `EventStore.append`. The keys are durable before the records, or with them. */
  appendWithKeys(records: readonly StoredEvent[], keys: readonly DataKeyRow[]): Promise<void>;
  /** A key that a record needs is missing only if it is lost, or the records say why. */
  readWithKeys(stream: string): Promise<RecordsAndKeys>;
}

/** For a store that shares no transaction with the keys. */
export function keptApart(store: EventStore, dataKeys: DataKeys): KeyedRecords {
  return {
    async appendWithKeys(records, keys) {
      await dataKeys.save(keys);
      await store.append(records);
    },
    async readWithKeys(stream) {
      let records = await store.read(stream);
      for (;;) {
        const keys = records.length > 0 ? await dataKeys.of([stream]) : [];
        if (keys.every(({ erased_at }) => erased_at === null)) return { records, keys };
        // The erasure that destroyed a key may have come between the two reads.
        const later = await store.read(stream, records.length);
        if (later.length === 0) return { records, keys };
        records = [...records, ...later];
      }
    },
  };
}
