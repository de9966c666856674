// A release's own tables in an empty database, with as many more envelopes as are wanted.
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { sha256Hex } from '@freesign/crypto';
import { eventHash, type AuditEvent } from '@freesign/domain';
import type { Client } from 'pg';
import { Secrets } from '../../../apps/api/src/platform/keys/secrets.ts';

/** What a release's record holds of its storage. */
export interface ReleasedStorage {
  keys: string;
  tables: string;
  export: string;
}

interface ReleasedRecord {
  event: AuditEvent;
  sealed?: string;
}

const COPIES_AT_ONCE = 100;
const INSERT = `
  INSERT INTO public.events (stream, seq, id, body, sealed)
  SELECT * FROM unnest($1::text[], $2::integer[], $3::text[], $4::text[], $5::text[])`;

const newId = (prefix: string): string => `${prefix}_${randomBytes(16).toString('hex')}`;

export function readRelease(release: string): ReleasedStorage {
  const packed = readFileSync(`test/release/${release}/deployment/storage.json.br`);
  return JSON.parse(brotliDecompressSync(packed).toString()) as ReleasedStorage;
}

export function releasedRecords(stored: ReleasedStorage): ReleasedRecord[] {
  const lines = stored.export.trim().split('\n').slice(1, -1);
  return lines.map((line) => JSON.parse(line) as ReleasedRecord);
}

/** The same ceremony in a stream of its own. Its hashes link, but what the signer signed no longer fits. */
function copyOf(ceremony: ReleasedRecord[], secrets: Secrets): ReleasedRecord[] {
  const stream = newId('env');
  const code = `sf_${randomBytes(8).toString('hex')}`;
  let previous: string | null = null;
  return ceremony.map(({ event, sealed: original }) => {
    const sealed =
      original && secrets.encrypt(stream, secrets.decrypt(event.envelope_id, original));
    const json = event.event_data_json
      .replaceAll(event.envelope_id, stream)
      .replace(/(?<="verification_code":")\w+/, code)
      .replace(/(?<="private_sha256":")\w+/, sha256Hex(sealed ?? ''));
    const copy = {
      ...event,
      id: newId('evt'),
      envelope_id: stream,
      event_data_json: json,
      prev_event_hash: previous,
    };
    previous = eventHash(copy);
    return { event: { ...copy, event_hash: previous }, sealed };
  });
}

/** Stores copies of a finished envelope as the release would have, and returns their number of events. */
export async function addCopies(
  client: Client,
  stored: ReleasedStorage,
  count: number,
): Promise<number> {
  const secrets = new Secrets((JSON.parse(stored.keys) as { secret: string }).secret);
  const all = releasedRecords(stored);
  const finished = all.find(({ event }) => event.event_type === 'envelope.finalized');
  const stream = finished?.event.envelope_id;
  const ceremony = all.filter(({ event }) => event.envelope_id === stream);
  for (let done = 0; done < count; done += COPIES_AT_ONCE) {
    const length = Math.min(COPIES_AT_ONCE, count - done);
    const records = Array.from({ length }, () => copyOf(ceremony, secrets)).flat();
    await client.query(INSERT, [
      records.map(({ event }) => event.envelope_id),
      records.map(({ event }) => event.seq),
      records.map(({ event }) => event.id),
      records.map(({ event }) => JSON.stringify(event)),
      records.map(({ sealed }) => sealed ?? null),
    ]);
  }
  return count * ceremony.length;
}
