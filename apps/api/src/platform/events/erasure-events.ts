import { dataOf, eventHash, PERSON_ERASED, type AuditEvent } from '@freesign/domain';

/** What one `person.erased` took from the events before it. */
export interface Erasure {
  seq: number;
  at: string;
  seqs: readonly unknown[];
  owners: readonly string[];
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Undefined for any other event, and for an erasure that does not match its own hash. */
export function erasureIn(event: AuditEvent): Erasure | undefined {
  if (event.event_type !== PERSON_ERASED || eventHash(event) !== event.event_hash) return undefined;
  const data = dataOf(event);
  const owners = listOf(data.owners).filter((owner) => typeof owner === 'string');
  return { seq: event.seq, at: event.created_at, seqs: listOf(data.seqs), owners };
}

/** Says what of a stream is gone, whether or not its keys have been destroyed yet. */
export class StreamErasures {
  private readonly all: Erasure[];

  constructor(records: readonly { event: AuditEvent }[]) {
    this.all = records.flatMap(({ event }) => erasureIn(event) ?? []);
  }

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  /** When the event became a stub, if it did. */
  timeOf(seq: number): string | undefined {
    return this.all.find((erasure) => erasure.seq > seq && erasure.seqs.includes(seq))?.at;
  }

  /** Whether what this owner has in that event is erased. */
  covers(owner: string, seq: number): boolean {
    return this.all.some((erasure) => erasure.seq > seq && erasure.owners.includes(owner));
  }
}
