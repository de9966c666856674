// Turns whole events into records of format 2.
import { dataOf, type AuditEvent } from '@freesign/domain';
import { encryptPacked } from '../keys/aes.ts';
import { pack, packCiphertext } from '../keys/packing.ts';
import type { DataKeyRow } from './data-keys.entities.ts';
import type { DataKey, DataKeys } from './data-keys.ts';
import { erasureIn } from './erasure-events.ts';
import type { StoredEvent } from './event-store.ts';
import { contextOf, writeBoxes, type Box, type Hidden, type Slot } from './protected-record.ts';
import { hasSkeletonMark, skeletonOf } from './skeleton.ts';
import { kindOf, type Owner, type Part, type StreamKind } from './stream-kind.ts';

/** What a writer must know of the events that a stream has. */
export interface StreamSoFar {
  skeletons: readonly AuditEvent[];
  /** By owner. None of them is erased. */
  keys: ReadonlyMap<string, DataKey>;
}

export const NEW_STREAM: StreamSoFar = { skeletons: [], keys: new Map() };

/** Records, and the keys that must be durable before they are, or with them. */
export interface Protected {
  records: StoredEvent[];
  newKeys: DataKeyRow[];
  after: StreamSoFar;
}

/** Whose each piece of an event is. */
export interface Ownership {
  event: Owner;
  encrypted?: Owner;
  parts: Part[];
}

type KeyOf = (owner: Owner) => DataKey;

function box(whole: StoredEvent, skeleton: AuditEvent, owners: Ownership, keyOf: KeyOf): string {
  const all = [owners.event, owners.encrypted ?? [], owners.parts.map(({ owner }) => owner)].flat();
  // Those who come with an address go first, so that an owner needs no second key for it.
  for (const owner of all) if (owner.addressHmac) keyOf(owner);
  const names = all.map(({ name }) => name);
  const boxOf = (slot: Slot, owner: Owner, text: string): Box => {
    const { id, bytes } = keyOf(owner);
    const context = contextOf(skeleton, names, slot);
    const packed = slot === 'encrypted' ? packCiphertext(text) : pack(text);
    return { owner: owner.name, key: id, text: encryptPacked(bytes, context, packed) };
  };
  const { event_data_json, ip_hash, user_agent_hash, cf_country } = whole.event;
  const hidden: Hidden = { event_data_json, ip_hash, user_agent_hash, cf_country };
  const parts = owners.parts.map(({ owner, value }) =>
    boxOf('parts', owner, JSON.stringify(value)),
  );
  return writeBoxes({
    event: boxOf('event', owners.event, JSON.stringify(hidden)),
    encrypted: owners.encrypted && boxOf('encrypted', owners.encrypted, whole.encrypted ?? ''),
    parts: parts.length > 0 ? parts : undefined,
  });
}

/** Encrypts what is personal in events, by the rules of their kind of stream. */
export class Protector {
  constructor(
    private readonly kinds: readonly StreamKind[],
    private readonly dataKeys: DataKeys,
  ) {}

  /**
   * The next events of one stream, as they are to be stored. Nothing is written, and no hash
   * changes. A record that holds nothing personal, is damaged or is of format 2 comes back itself.
   */
  protect(events: readonly StoredEvent[], before = NEW_STREAM): Protected {
    const skeletons = [...before.skeletons];
    const keys = new Map(before.keys);
    const newKeys: DataKeyRow[] = [];
    const records = events.map((whole): StoredEvent => {
      const { event } = whole;
      const keyOf: KeyOf = (owner) => {
        const known = keys.get(owner.name);
        if (known && (!owner.addressHmac || owner.addressHmac === known.addressHmac)) return known;
        const { key, row } = this.dataKeys.make(owner, event);
        keys.set(owner.name, key);
        newKeys.push(row);
        return key;
      };
      const skeleton = this.skeletonOf(whole);
      const owners = this.ownershipOf(whole, skeleton, skeletons);
      const record = owners && { event: skeleton, encrypted: box(whole, skeleton, owners, keyOf) };
      skeletons.push(skeleton);
      for (const owner of erasureIn(event)?.owners ?? []) keys.delete(owner);
      return record ?? whole;
    });
    return { records, newKeys, after: { skeletons, keys } };
  }

  /** Whether the event is of a kind of stream that can hold something personal. */
  mayBePersonal(event: AuditEvent): boolean {
    return kindOf(this.kinds, event.envelope_id) !== undefined;
  }

  /** Whether `protect` would change the record. It must have been read with its encrypted part. */
  isInPlain(record: StoredEvent): boolean {
    return this.skeletonOf(record) !== record.event;
  }

  /** What projections see of a record of either format. */
  skeletonOf({ event, encrypted, isDamaged }: StoredEvent): AuditEvent {
    const kind = kindOf(this.kinds, event.envelope_id);
    return kind && !isDamaged ? skeletonOf(kind, event, encrypted !== undefined) : event;
  }

  /** Undefined unless the record holds something personal in plain. */
  ownershipOf(
    { event, encrypted }: StoredEvent,
    skeleton: AuditEvent,
    earlier: readonly AuditEvent[],
  ): Ownership | undefined {
    const kind = kindOf(this.kinds, event.envelope_id);
    if (!kind || skeleton === event || hasSkeletonMark(event)) return undefined;
    const { secrets } = this.dataKeys;
    const subject = { event, data: dataOf(event), encrypted, earlier, secrets };
    const owner = kind.ownerOf(subject);
    return {
      event: owner,
      encrypted: encrypted === undefined ? undefined : (kind.ownerOfEncrypted?.(subject) ?? owner),
      parts: kind.partsOf?.(subject) ?? [],
    };
  }
}
