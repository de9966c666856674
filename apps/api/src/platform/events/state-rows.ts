import { toDomainEvent, type AuditEvent, type Decider, type DomainEvent } from '@freesign/domain';
import type { EntityManager } from 'typeorm';

/** For a table with one row for each stream, whose `state` column is the decider's state: the states after a batch. */
export async function evolveRows<State, Event extends DomainEvent>(
  manager: EntityManager,
  table: string,
  decider: Decider<State, never, Event>,
  events: readonly AuditEvent[],
): Promise<NonNullable<State>[]> {
  const started = new Set(
    events.filter(({ seq }) => seq === 1).map(({ envelope_id }) => envelope_id),
  );
  const continued = [...new Set(events.map(({ envelope_id }) => envelope_id))].filter(
    (id) => !started.has(id),
  );
  const rows = continued.length
    ? await manager.query<{ id: string; state: string }[]>(
        `SELECT id, state FROM ${table} WHERE id = ANY($1)`,
        [continued],
      )
    : [];
  const states = new Map(rows.map(({ id, state }) => [id, JSON.parse(state) as State]));
  for (const event of events) {
    states.set(
      event.envelope_id,
      decider.evolve(states.get(event.envelope_id) ?? decider.initial, toDomainEvent<Event>(event)),
    );
  }
  return [...states.values()] as NonNullable<State>[];
}
