import { IsNull, MoreThan, Not, type EntityManager } from 'typeorm';
import type { Database } from '../database/database.ts';
import { freshBytes } from '../keys/fresh-bytes.ts';
import { newId } from './ids.ts';
import { kindOf, type Owner, type StreamKind } from './stream-kind.ts';
import { DataKeyRow } from './data-keys.entities.ts';
import type { Secrets } from '../keys/secrets.ts';

/** A data key that is ready for use. */
export interface DataKey {
  id: string;
  addressHmac: string | null;
  bytes: Buffer;
}

const KEY_BYTES = 32;
const SCANNED_AT_ONCE = 5000;

/** Never replaces a row, so that nothing can bring back a key that was destroyed. */
export const insertKeysFrom = (parameter: string): string => `
  INSERT INTO data_keys SELECT * FROM json_populate_recordset(null::data_keys, ${parameter})
  ON CONFLICT DO NOTHING`;

const OF_STREAMS = 'SELECT * FROM data_keys WHERE stream = ANY($1)';
const DESTROY = `
  UPDATE data_keys SET wrapped = NULL, address_hmac = NULL, erased_at = $4
  WHERE stream = $1 AND owner = ANY($2) AND from_seq <= $3 AND erased_at IS NULL`;

/** For a caller that stores keys and records in one transaction. */
export async function saveDataKeys(
  manager: EntityManager,
  rows: readonly DataKeyRow[],
): Promise<void> {
  if (rows.length > 0) await manager.query(insertKeysFrom('$1'), [JSON.stringify(rows)]);
}

/** A wrapped key opens only in its own row. */
const contextOf = ({ id, stream, owner }: Pick<DataKeyRow, 'id' | 'stream' | 'owner'>): string =>
  JSON.stringify(['data key', id, stream, owner]);

/** Makes, finds and destroys the keys under which personal data lies. */
export class DataKeys {
  private loaded?: Secrets;

  /** The secret is loaded when it is first needed: the very first start makes it after this. */
  constructor(
    private readonly database: Database,
    private readonly kinds: readonly StreamKind[],
    private readonly loadSecrets: () => Secrets,
  ) {}

  get secrets(): Secrets {
    this.loaded ??= this.loadSecrets();
    return this.loaded;
  }

  /** Stores nothing. The row must be durable before the event is. */
  make(
    owner: Owner,
    event: { envelope_id: string; seq: number; created_at: string },
  ): { key: DataKey; row: DataKeyRow } {
    const bytes = freshBytes(KEY_BYTES);
    const place = { id: newId('key'), stream: event.envelope_id, owner: owner.name };
    const row: DataKeyRow = {
      ...place,
      from_seq: event.seq,
      address_hmac: owner.addressHmac ?? null,
      wrapped: this.secrets.encrypt(contextOf(place), { key: bytes.toString('base64') }),
      created_at: event.created_at,
      erased_at: null,
    };
    return { key: { id: row.id, addressHmac: row.address_hmac, bytes }, row };
  }

  /** Undefined for a key that is destroyed or damaged, or that another secret wrapped. */
  unwrap(row: DataKeyRow): DataKey | undefined {
    if (row.wrapped === null) return undefined;
    const { secrets } = this;
    try {
      const { key } = secrets.decrypt<{ key: string }>(contextOf(row), row.wrapped);
      return { id: row.id, addressHmac: row.address_hmac, bytes: Buffer.from(key, 'base64') };
    } catch {
      return undefined;
    }
  }

  async save(rows: readonly DataKeyRow[]): Promise<void> {
    if (rows.length === 0) return;
    await this.database.run('save-keys', insertKeysFrom('$1'), [JSON.stringify(rows)]);
  }

  /** Destroyed ones too. */
  of(streams: readonly string[]): Promise<DataKeyRow[]> {
    return this.database.run<DataKeyRow>('keys-of-streams', OF_STREAMS, [streams]);
  }

  /**
   * The living keys of an address, oldest first. It tries every key's hash, since no index may link
   * one person's streams: this is for the operator, and not for a route.
   */
  async find(address: string): Promise<DataKeyRow[]> {
    const found: DataKeyRow[] = [];
    for (let after: string | undefined = ''; after !== undefined;) {
      const rows: DataKeyRow[] = await this.database.repository(DataKeyRow).find({
        where: { id: MoreThan(after), address_hmac: Not(IsNull()) },
        order: { id: 'ASC' },
        take: SCANNED_AT_ONCE,
      });
      found.push(...rows.filter((row) => row.address_hmac === this.hmacIn(row.stream, address)));
      after = rows.at(-1)?.id;
    }
    return found.sort((a, b) => a.created_at.localeCompare(b.created_at));
  }

  /** Destroys the keys that these owners had when the stream reached `seq`. Safe to repeat. */
  async destroy(stream: string, owners: readonly string[], seq: number, at: string): Promise<void> {
    await this.database.run('destroy-keys', DESTROY, [stream, owners, seq, at]);
  }

  private hmacIn(stream: string, address: string): string {
    return this.secrets.emailHmac(kindOf(this.kinds, stream)?.addressScope ?? stream, address);
  }
}
