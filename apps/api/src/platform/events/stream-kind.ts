// How a feature says what of its events is personal, and whose. The store does the rest.
import type { AuditEvent } from '@freesign/domain';
import type { Secrets } from '../keys/secrets.ts';

/**
 * The members that may lie in plain. A nested list applies to an object, or to each of an array.
 */
export interface AllowList {
  readonly [member: string]: true | AllowList;
}

/** Someone in one stream, under whose data key something lies. */
export interface Owner {
  /** Lies in plain, so it is an id or a role, and never an address. */
  name: string;
  /**
   * `secrets.emailHmac(stream, address)`. One event or part that gives it is enough to be found.
   */
  addressHmac?: string;
}

/** The owner of what names several people. Their `erasedWith` destroys it. */
export const SHARED: Owner = { name: 'shared' };

/** One person's copy of something that an event keeps encrypted. It is outside the event's hash. */
export interface Part {
  owner: Owner;
  value: object;
}

/** An event that is about to be stored, or that was stored in plain. */
export interface EventInStream {
  event: AuditEvent;
  /** All of the event's data. */
  data: Record<string, unknown>;
  /** As `Secrets.encrypt` made it. */
  encrypted?: string;
  /** The skeletons of the stream's earlier events. */
  earlier: readonly AuditEvent[];
  secrets: Secrets;
}

/** The rules of one kind of stream. They are pure, and serve new and released events alike. */
export interface StreamKind {
  /** How the names of these streams begin. */
  prefix: string;
  /** By event type. An event that holds nothing else, and has no origin, is stored whole. */
  plain: Readonly<Record<string, AllowList>>;
  /** Whose erasure makes this event a stub. Asked only where it holds something personal. */
  ownerOf(event: EventInStream): Owner;
  /** Whose erasure takes the encrypted part, where that is not the event's owner. */
  ownerOfEncrypted?(event: EventInStream): Owner | undefined;
  /** At most one for each owner. They come back in `parts`, also where the event is a stub. */
  partsOf?(event: EventInStream): Part[];
  /** The other owners that go when this one is erased, from the skeletons of the whole stream. */
  erasedWith?(owner: string, skeletons: readonly AuditEvent[]): string[];
  /** In place of the stream's name in `addressHmac`, for streams that are named by that hash. */
  addressScope?: string;
}

/** Undefined for a stream that holds nothing personal, such as the log. */
export function kindOf(kinds: readonly StreamKind[], stream: string): StreamKind | undefined {
  return kinds.find(({ prefix }) => stream.startsWith(prefix));
}

/** Streams that are named by the keyed hash of one address, and hold only what is that person's. */
export function kindNamedByAddress(scope: string): StreamKind {
  const prefix = `${scope}-`;
  return {
    prefix,
    plain: {},
    addressScope: scope,
    ownerOf: ({ event }) => ({
      name: 'person',
      addressHmac: event.envelope_id.slice(prefix.length),
    }),
  };
}

/** The owner of an event, with their address where the event records it. */
export function ownerNamed(name: string, emailHmac: unknown): Owner {
  return { name, addressHmac: typeof emailHmac === 'string' ? emailHmac : undefined };
}
