import { toDomainEvent, type AuditEvent, type Decider, type DomainEvent } from '@freesign/domain';
import { Any, type EntityManager, type EntityTarget } from 'typeorm';

/** A table with one row for each stream, which holds its decider's state as JSON. */
export interface StateRow {
  id: string;
  state: string;
}

/** The states of the streams that a batch of events touches, after that batch. */
export async function evolveRows<State, Event extends DomainEvent>(
  manager: EntityManager,
  entity: EntityTarget<StateRow>,
  decider: Decider<State, never, Event>,
  events: readonly AuditEvent[],
): Promise<NonNullable<State>[]> {
  const continued = new Set(events.map(({ envelope_id }) => envelope_id));
  for (const { envelope_id, seq } of events) {
    if (seq === 1) continued.delete(envelope_id);
  }
  const query = { select: { id: true, state: true }, where: { id: Any([...continued]) } };
  const rows = continued.size ? await manager.find(entity, query) : [];
  const states = new Map(rows.map(({ id, state }) => [id, JSON.parse(state) as State]));
  for (const event of events) {
    const before = states.get(event.envelope_id) ?? decider.initial;
    states.set(event.envelope_id, decider.evolve(before, toDomainEvent<Event>(event)));
  }
  return [...states.values()].filter((state) => state !== undefined && state !== null);
}
