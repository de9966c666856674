// Encrypts a stream that was stored in plain, for the upgrade and for an export.
import { isDeepStrictEqual } from 'node:util';
import { erasureIn } from '../../platform/events/erasure-events.ts';
import type { StoredEvent } from '../../platform/events/event-store.ts';
import { RecordOpener } from '../../platform/events/record-opener.ts';
import type { DataKeyRow } from '../../platform/events/data-keys.entities.ts';
import type { Storage } from '../../platform/storage.ts';

export interface EncryptedStream {
  /** Those that held something personal in plain, as they are to be stored. */
  records: StoredEvent[];
  keys: DataKeyRow[];
}

const contentOf = ({ event, encrypted }: StoredEvent): unknown => [event, encrypted];

/** The key as it would be, had it been there for the stream's erasures. */
function afterErasures(key: DataKeyRow, stream: readonly StoredEvent[]): DataKeyRow {
  const erasure = stream
    .map(({ event }) => erasureIn(event))
    .find((each) => each?.owners.includes(key.owner) && key.from_seq <= each.seq);
  return erasure ? { ...key, wrapped: null, address_hmac: null, erased_at: erasure.at } : key;
}

/**
 * Takes all of one stream's records, and stores nothing. The result may replace the only copy, so
 * it throws unless each record opens to the very event that went in.
 */
export function encryptStream(
  { protector, dataKeys }: Storage,
  stream: readonly StoredEvent[],
): EncryptedStream {
  const { records: all, newKeys } = protector.protect(stream);
  const originals = stream.filter((record, i) => record !== all[i]);
  const records = all.filter((record, i) => record !== stream[i]);
  const opened = new RecordOpener(records, newKeys, dataKeys, protector).events;
  if (!isDeepStrictEqual(opened.map(contentOf), originals.map(contentOf))) {
    throw new Error('Its events would not come back unchanged.');
  }
  return { records, keys: newKeys.map((key) => afterErasures(key, stream)) };
}
