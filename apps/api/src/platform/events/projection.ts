import { messageOf } from '@freesign/crypto';
import { printable, toDomainEvent, type AuditEvent } from '@freesign/domain';
import { Any, QueryFailedError, type EntityManager } from 'typeorm';
import { saveRows, type Entity, type Migration } from '../database/database.ts';
import { isOutage } from '../database/outage.ts';
import { StalledStream, StalledStreams1797811200004 } from './stalled-streams.ts';
import type { StreamKind } from './stream-kind.ts';
import { isUnreadable, type OnUnreadable } from './unreadable.ts';

/**
 * Tables that follow from the events alone. Applying events never signs or sends anything, and
 * throws at one that cannot be read. Each stream's events come in order, but those of a stream that
 * was stalled come after later ones of other streams.
 */
export interface Projection {
  entities: Entity[];
  migrations: Migration[];
  apply(manager: EntityManager, events: readonly AuditEvent[]): Promise<void>;
}

/** All projections, applied as one: an event goes into every table, or its stream stalls. */
export class Projections {
  readonly entities: Entity[];
  readonly migrations: Migration[];

  /** `kinds` say what of each stream the projections see. */
  constructor(
    private readonly all: readonly Projection[],
    readonly kinds: readonly StreamKind[] = [],
  ) {
    this.entities = all.flatMap(({ entities }) => entities);
    const migrations = all.flatMap((projection) => projection.migrations);
    this.migrations = [...migrations, StalledStreams1797811200004];
  }

  /** Makes every table anew, empty, in the order in which the migrations were written. */
  async createTables(manager: EntityManager): Promise<void> {
    const { queryRunner } = manager;
    if (!queryRunner) throw new Error('Tables are made in a transaction.');
    const steps = this.migrations.map((Step) => new Step());
    const timeOf = (step: { name?: string }): number => Number(step.name?.slice(-13));
    for (const step of steps.sort((a, b) => timeOf(a) - timeOf(b))) await step.up(queryRunner);
  }

  /** Within a transaction that holds the checkpoint. */
  async project(
    manager: EntityManager,
    events: readonly AuditEvent[],
    onUnreadable: OnUnreadable,
  ): Promise<void> {
    const due = await holdBackStalled(manager, events);
    const [first] = due;
    if (!first) return;
    try {
      // A savepoint, so that a failure leaves nothing half applied.
      await manager.transaction((inner) => this.apply(inner, due));
    } catch (error) {
      if (!isFaultOfEvent(error)) throw error;
      if (due.length === 1) {
        onUnreadable(first, error);
        return stall(manager, first, error);
      }
      // Halving finds the event, and keeps the rest in batches.
      const half = Math.ceil(due.length / 2);
      await this.project(manager, due.slice(0, half), onUnreadable);
      await this.project(manager, due.slice(half), onUnreadable);
    }
  }

  private async apply(manager: EntityManager, events: readonly AuditEvent[]): Promise<void> {
    // Some streams have no table. An event of theirs that cannot be read is named all the same.
    for (const event of events) toDomainEvent(event);
    for (const projection of this.all) await projection.apply(manager, events);
  }
}

/** Of the database's refusals, only those of a value or a constraint say anything of an event. */
function isFaultOfEvent(error: unknown): boolean {
  if (isOutage(error)) return false;
  if (!(error instanceof QueryFailedError)) return true;
  return /^2[123]/.test((error.driverError as NodeJS.ErrnoException).code ?? '');
}

/** Notes how far each stalled stream has got, and returns the events of all other streams. */
async function holdBackStalled(
  manager: EntityManager,
  events: readonly AuditEvent[],
): Promise<AuditEvent[]> {
  const newest = new Map(events.map(({ envelope_id, seq }) => [envelope_id, seq]));
  const stalled = await manager.findBy(StalledStream, { stream: Any([...newest.keys()]) });
  for (const row of stalled) row.to_seq = newest.get(row.stream) ?? row.to_seq;
  await saveRows(manager, StalledStream, stalled);
  const streams = new Set(stalled.map(({ stream }) => stream));
  return events.filter(({ envelope_id }) => !streams.has(envelope_id));
}

async function stall(manager: EntityManager, event: AuditEvent, failure: unknown): Promise<void> {
  await manager.insert(StalledStream, {
    stream: event.envelope_id,
    from_seq: event.seq,
    to_seq: event.seq,
    event_id: printable(event.id),
    event_type: printable(event.event_type),
    code: isUnreadable(failure) ? failure.code : 'event_unreadable',
    reason: printable(messageOf(failure)),
  });
}
