// Turns records back into the events that were hashed.
import { FreeSignError } from '@freesign/crypto';
import type { AuditEvent } from '@freesign/domain';
import { decryptText } from '../keys/aes.ts';
import type { DataKeyRow } from './data-keys.entities.ts';
import type { DataKey, DataKeys } from './data-keys.ts';
import { StreamErasures } from './erasure-events.ts';
import type { StoredEvent } from './event-store.ts';
import {
  allBoxes,
  contextOf,
  isProtected,
  readBoxes,
  type Box,
  type Boxes,
  type Hidden,
  type Slot,
} from './protected-record.ts';
import type { Protector, StreamSoFar } from './protector.ts';
import { hasOrigin, hasSkeletonMark } from './skeleton.ts';
import { damagedEvent } from './stored-record.ts';
import { KEY_MISSING } from './unreadable.ts';

function damaged({ envelope_id: stream, seq, id }: AuditEvent): StoredEvent {
  return damagedEvent({ stream, seq, id });
}

function hasSameMembers<Flat extends object>(one: Flat, other: Flat | undefined): boolean {
  const members = Object.keys(one) as (keyof Flat)[];
  if (!other || Object.keys(other).length !== members.length) return false;
  return members.every((member) => one[member] === other[member]);
}

/** Opens the records of one stream, in their order. */
export class RecordOpener {
  readonly events: StoredEvent[] = [];
  private readonly skeletons: AuditEvent[] = [];
  private readonly keysByOwner = new Map<string, DataKey>();
  private readonly keysById = new Map<string, DataKey | undefined>();
  private readonly erasures: StreamErasures;

  /**
   * An event whose key is missing without an erasure gets a `fault`. What an `earlier` reading of
   * the stream has decrypted is taken over, if all that it was made from is still the same.
   */
  constructor(
    private readonly records: readonly StoredEvent[],
    private readonly rows: readonly DataKeyRow[],
    dataKeys: DataKeys,
    private readonly protector: Protector,
    earlier?: RecordOpener,
  ) {
    this.erasures = new StreamErasures(records);
    if (earlier && this.continues(earlier)) this.takeOver(earlier);
    for (const row of rows) {
      if (!this.keysById.has(row.id)) this.keysById.set(row.id, dataKeys.unwrap(row));
    }
    for (const record of records.slice(this.events.length)) {
      const skeleton = protector.skeletonOf(record);
      this.events.push(this.open(record, skeleton));
      this.skeletons.push(skeleton);
    }
  }

  get soFar(): StreamSoFar {
    return { skeletons: this.skeletons, keys: this.keysByOwner };
  }

  private continues({ records, rows, events }: RecordOpener): boolean {
    const rowsById = new Map(this.rows.map((row) => [row.id, row]));
    const isUnchanged = ({ event, encrypted }: StoredEvent, i: number): boolean =>
      hasSameMembers(event, this.records[i]?.event) && encrypted === this.records[i]?.encrypted;
    return (
      this.erasures.isEmpty &&
      !events.some(({ isDamaged }) => isDamaged) &&
      rows.every((row) => hasSameMembers(row, rowsById.get(row.id))) &&
      records.every(isUnchanged)
    );
  }

  private takeOver(earlier: RecordOpener): void {
    for (const event of earlier.events) this.events.push(event);
    for (const skeleton of earlier.skeletons) this.skeletons.push(skeleton);
    for (const [id, key] of earlier.keysById) this.keysById.set(id, key);
    for (const [owner, key] of earlier.keysByOwner) this.keysByOwner.set(owner, key);
  }

  private open(record: StoredEvent, skeleton: AuditEvent): StoredEvent {
    if (!isProtected(record) && !hasSkeletonMark(record.event)) {
      return this.erasures.isEmpty ? record : this.withoutErased(record, skeleton);
    }
    const boxes = readBoxes(record);
    if (!boxes || !hasSkeletonMark(record.event) || hasOrigin(record.event)) {
      return damaged(record.event);
    }
    try {
      return this.unbox(record.event, boxes);
    } catch (error) {
      if (!(error instanceof FreeSignError)) return damaged(record.event);
      return { event: record.event, isDamaged: true, fault: error };
    }
  }

  private unbox(skeleton: AuditEvent, boxes: Boxes): StoredEvent {
    const owners = allBoxes(boxes).map(({ owner }) => owner);
    const textOf = (slot: Slot, box: Box): string =>
      decryptText(this.keyOf(box).bytes, contextOf(skeleton, owners, slot), box.text);
    const isLeft = ({ owner }: Box): boolean => !this.erasures.covers(owner, skeleton.seq);

    const erasedAt = this.erasures.timeOf(skeleton.seq);
    const opened: StoredEvent = erasedAt
      ? { event: skeleton, erasedAt }
      : { event: { ...skeleton, ...(JSON.parse(textOf('event', boxes.event)) as Hidden) } };
    if (boxes.encrypted && isLeft(boxes.encrypted)) {
      opened.encrypted = textOf('encrypted', boxes.encrypted);
    }
    if (boxes.parts) {
      opened.parts = {};
      for (const box of boxes.parts.filter(isLeft)) {
        opened.parts[box.owner] = JSON.parse(textOf('parts', box)) as object;
      }
    }
    return opened;
  }

  private keyOf({ key: id, owner }: Box): DataKey {
    const key = this.keysById.get(id);
    if (!key) {
      throw new FreeSignError(
        KEY_MISSING,
        `Its data key ${id} is missing or damaged, and no erasure explains that. ` +
          'Restore the table data_keys from a backup.',
      );
    }
    this.keysByOwner.set(owner, key);
    return key;
  }

  /** EventStoreDB keeps a record of format 1 for ever. What is erased of it is served no more. */
  private withoutErased(record: StoredEvent, skeleton: AuditEvent): StoredEvent {
    const owners = this.protector.ownershipOf(record, skeleton, this.skeletons);
    if (!owners) return record;
    const isLeft = (owner: string): boolean => !this.erasures.covers(owner, skeleton.seq);
    const erasedAt = this.erasures.timeOf(skeleton.seq);
    const opened: StoredEvent = erasedAt ? { event: skeleton, erasedAt } : { event: record.event };
    if (owners.encrypted && isLeft(owners.encrypted.name)) opened.encrypted = record.encrypted;
    if (owners.parts.length > 0) {
      const left = owners.parts.filter(({ owner }) => isLeft(owner.name));
      opened.parts = Object.fromEntries(left.map(({ owner, value }) => [owner.name, value]));
    }
    return opened;
  }
}
