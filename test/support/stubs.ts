import { chainEvent, NO_ORIGIN, personErased, stubOf } from '@freesign/domain';

export const ERASED_AT = '2026-03-01T12:00:00.000Z';

/** A chain as a server would serve it after erasing the events that `isErased` picks. */
export function withStubs(events, isErased = () => true) {
  const { envelope_id, seq, event_hash } = events.at(-1);
  const erasure = personErased(events.filter(isErased), 'request', ERASED_AT);
  return [
    ...events.map((event) => (isErased(event) ? stubOf(event) : event)),
    chainEvent(envelope_id, { seq, hash: event_hash }, 'evt_erasure', erasure, NO_ORIGIN),
  ];
}
