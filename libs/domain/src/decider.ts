import { FreeSignError, type ErrorParams } from '@freesign/crypto';

/**
 * Something that happened. `data` is public, and in the wire's spelling because it is stored and
 * served as it is.
 */
export interface DomainEvent<Type extends string = string, Data = object> {
  type: Type;
  at: string;
  signerId?: string;
  data: Data;
  /**
   * Ciphertext that is stored with the event and never served. The deciders carry it without
   * reading it.
   */
  encrypted?: string;
  /** Each person's copy of what is in `encrypted`, by owner, where the store keeps such copies. */
  parts?: Record<string, object>;
}

/**
 * The rules of one kind of stream. Time, ids and the results of cryptography arrive inside the
 * commands.
 */
export interface Decider<State, Command, Event extends DomainEvent> {
  initial: State;
  /** Returns no event for a repeat that changes nothing, and throws a FreeSignError to refuse. */
  decide(state: State, command: Command): Event[];
  /** Throws an UnreadableEvent for an event that it does not know, or that cannot follow. */
  evolve(state: State, event: Event): State;
}

/** A wish to change a stream, at the time `now`. */
export type Command<Type extends string, Details = object> = { type: Type; now: string } & Details;

/** The member of a union of commands or events that has this type. */
export type OfType<Union extends { type: string }, Type extends Union['type']> = Extract<
  Union,
  { type: Type }
>;

/** Throws an error with a stable code, and a sentence for the person who asked. */
export function refuse(code: string, message: string, params?: ErrorParams): never {
  throw new FreeSignError(code, message, { params });
}

/** Both times are ISO 8601 in UTC, which can be compared as text. */
export const secondsAfter = (time: string, seconds: number): string =>
  new Date(Date.parse(time) + seconds * 1000).toISOString();
