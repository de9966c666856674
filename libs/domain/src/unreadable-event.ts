import { FreeSignError } from '@freesign/crypto';
import type { DomainEvent } from './decider.ts';
import { printable } from './people.ts';

/**
 * A stored event that cannot be made part of its stream's state. It is no refusal: the caller did
 * nothing wrong. `event_version_unknown` is mended by an upgrade, `event_unreadable` by a restore.
 */
export class UnreadableEvent extends FreeSignError {
  override readonly name: string = 'UnreadableEvent';
  declare readonly code: 'event_version_unknown' | 'event_unreadable';

  constructor(code: UnreadableEvent['code'], message: string, options?: ErrorOptions) {
    super(code, message, options);
  }
}

/** Ends a switch over event types. Its parameter makes tsc reject a switch that leaves one out. */
export function unknownEvent(type: never): never {
  throw new UnreadableEvent(
    'event_version_unknown',
    `A newer FreeSign wrote an event of type "${printable(type)}". Upgrade to read it.`,
  );
}

/** Throws for a damaged or misplaced event. `fault` ends a sentence that starts with the event. */
export function unreadable({ type }: Pick<DomainEvent, 'type'>, fault: string): never {
  throw new UnreadableEvent(
    'event_unreadable',
    `A stored event of type "${printable(type)}" ${fault}. Restore the events from a backup.`,
  );
}

/** The state that an event changes, which the stream's first event must have made. */
export function stateBefore<State>(event: DomainEvent, state: State | undefined): State {
  return state ?? unreadable(event, 'comes before the event that starts its stream');
}

type Kind = 'string' | 'number' | 'object' | 'array';

function kindOf(value: unknown): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}

/** Whether a parsed value is a JSON object, which null and arrays are not. */
export function isJsonObject(value: unknown): value is Record<string, unknown> {
  return kindOf(value) === 'object';
}

/** Checks the members that a state is built from, since types say nothing of what was stored. */
export function mustHold<Data extends object>(
  event: DomainEvent<string, Data>,
  kinds: { [Member in keyof Data]?: Kind },
): void {
  for (const [member, kind] of Object.entries(kinds)) {
    if (kindOf(event.data[member as keyof Data]) !== kind) {
      unreadable(event, `lacks the ${kind} ${member}`);
    }
  }
}
