import { FreeSignError } from '@freesign/crypto';

/** Something that happened. `data` is public, and in the wire's spelling because it is stored and served as it is. */
export interface DomainEvent<Type extends string = string, Data = object> {
  type: Type;
  at: string;
  signerId?: string;
  data: Data;
  /** Ciphertext that is stored with the event and never served. The deciders carry it without reading it. */
  encrypted?: string;
}

/** The rules of one kind of stream. Time, ids and the results of cryptography arrive inside the commands. */
export interface Decider<State, Command, Event extends DomainEvent> {
  initial: State;
  /** Returns no event for a repeat that changes nothing, and throws a FreeSignError to refuse. */
  decide(state: State, command: Command): Event[];
  evolve(state: State, event: Event): State;
}

export function refuse(code: string, message: string): never {
  throw new FreeSignError(code, message);
}

export const secondsAfter = (time: string, seconds: number): string =>
  new Date(Date.parse(time) + seconds * 1000).toISOString();
