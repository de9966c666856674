import { FreeSignError } from '@freesign/crypto';
import {
  NO_ORIGIN,
  personErased,
  type AuditEvent,
  type ErasureReason,
  type PersonErased,
} from '@freesign/domain';
import { StreamErasures } from './erasure-events.ts';
import { RevisionConflict, type StoredEvent } from './event-store.ts';
import { now } from './ids.ts';
import type { Layers } from './protected-event-store.ts';
import { allBoxes, readBoxes } from './protected-record.ts';
import { kindOf } from './stream-kind.ts';
import { chainEvents } from './streams.ts';

/** The names of some owners in a stream, or everyone in it. */
export type Whom = readonly string[] | 'all';

/** What is not erased yet of some owners in one stream. */
export interface Held {
  /** Their own events, which become stubs. */
  seqs: number[];
  /** Those of them, and of the owners that go with them, who still have something. */
  owners: string[];
  /** Records of format 1. They are served no more, but the store keeps them readable. */
  plainSeqs: number[];
}

/** The owners of one record. The first is the event's. */
interface Owned {
  seq: number;
  owners: string[];
  isPlain: boolean;
}

const MAX_ATTEMPTS = 20;

/** Erases people from streams. It needs none of their keys, so a lost key does not stop it. */
export class Erasures {
  constructor(private readonly layers: Layers) {}

  /** What `erase` would take. */
  async heldBy(stream: string, whom: Whom): Promise<Held> {
    return this.survey(stream, await this.layers.records.read(stream), whom).held;
  }

  /**
   * Appends `person.erased`, which is final for every reader, and then destroys the keys. A repeat
   * appends nothing. Where `isDue` says no to the stream's skeletons, nothing is erased: no event
   * can come between that answer and the erasure.
   */
  async erase(
    stream: string,
    whom: Whom,
    reason: ErasureReason,
    isDue: (skeletons: readonly AuditEvent[]) => boolean = () => true,
  ): Promise<Held> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const { records, keys } = await this.layers.keyed.readWithKeys(stream);
      const { held, chosen, skeletons } = this.survey(stream, records, whom);
      if (!isDue(skeletons)) return { seqs: [], owners: [], plainSeqs: [] };
      const at = now();
      let seq = records.length;
      if (held.owners.length > 0) {
        const stubs = skeletons.filter((skeleton) => held.seqs.includes(skeleton.seq));
        const erased = personErased(stubs, reason, at);
        const event = { ...erased, data: { ...erased.data, owners: held.owners } };
        if (!(await this.append(stream, records, event))) continue;
        seq += 1;
      }
      // Also the keys of appends that failed, under which nothing lies.
      const owners = whom === 'all' ? keys.map(({ owner }) => owner) : [...chosen];
      await this.layers.dataKeys.destroy(stream, owners, seq, at);
      return held;
    }
    throw new FreeSignError('busy', 'Too many requests are changing this at once. Try again.');
  }

  /** False where another writer came first. */
  private async append(
    stream: string,
    records: readonly StoredEvent[],
    erased: PersonErased,
  ): Promise<boolean> {
    const head = { seq: records.length, hash: records.at(-1)?.event.event_hash ?? null };
    try {
      await this.layers.records.append(chainEvents(stream, head, [erased], NO_ORIGIN));
      return true;
    } catch (error) {
      if (error instanceof RevisionConflict) return false;
      throw error;
    }
  }

  private survey(
    stream: string,
    records: readonly StoredEvent[],
    whom: Whom,
  ): { held: Held; chosen: Set<string>; skeletons: AuditEvent[] } {
    const { owned, skeletons } = this.ownersOf(records);
    const kind = kindOf(this.layers.kinds, stream);
    const chosen = new Set(
      whom === 'all'
        ? owned.flatMap(({ owners }) => owners)
        : whom.flatMap((owner) => [owner, ...(kind?.erasedWith?.(owner, skeletons) ?? [])]),
    );
    const erasures = new StreamErasures(records);
    const held: Held = { seqs: [], owners: [], plainSeqs: [] };
    for (const { seq, owners, isPlain } of owned) {
      const left = owners.filter((owner) => chosen.has(owner) && !erasures.covers(owner, seq));
      if (left.length === 0) continue;
      if (left[0] === owners[0]) held.seqs.push(seq);
      if (isPlain) held.plainSeqs.push(seq);
      held.owners = [...new Set([...held.owners, ...left])];
    }
    return { held, chosen, skeletons };
  }

  private ownersOf(records: readonly StoredEvent[]): { owned: Owned[]; skeletons: AuditEvent[] } {
    const { protector } = this.layers;
    const owned: Owned[] = [];
    const skeletons: AuditEvent[] = [];
    for (const record of records) {
      const { seq } = record.event;
      const skeleton = protector.skeletonOf(record);
      const boxes = readBoxes(record);
      const plain = protector.ownershipOf(record, skeleton, skeletons);
      if (boxes) {
        owned.push({ seq, owners: allBoxes(boxes).map(({ owner }) => owner), isPlain: false });
      } else if (plain) {
        const all = [plain.event, plain.encrypted ?? [], plain.parts.map(({ owner }) => owner)];
        owned.push({ seq, owners: all.flat().map(({ name }) => name), isPlain: true });
      }
      skeletons.push(skeleton);
    }
    return { owned, skeletons };
  }
}
