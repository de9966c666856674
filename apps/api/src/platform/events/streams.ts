import { FreeSignError } from '@freesign/crypto';
import {
  chainEvent,
  EMPTY_CHAIN,
  Erased,
  isWhole,
  toDomainEvent,
  verifyChain,
  type AuditEvent,
  type ChainHead,
  type Decider,
  type DomainEvent,
  type Origin,
  type ServedEvent,
} from '@freesign/domain';
import { LRUCache } from 'lru-cache';
import { RevisionConflict, servedEvent, type EventStore, type StoredEvent } from './event-store.ts';
import { freshBytes } from '../keys/fresh-bytes.ts';
import { newId } from './ids.ts';
import { nameOfEvent, unreadableStream } from './unreadable.ts';

interface Loaded<State> {
  state: State;
  head: ChainHead;
}

/** The state after a command, and the events that it added. */
export interface Outcome<State, Event> {
  state: State;
  events: Event[];
}

/** Makes the command from the state that it will be decided on, or nothing if none is needed. */
type CommandFor<State, Command> = (
  state: State,
  head: ChainHead,
) => Command | undefined | Promise<Command | undefined>;

const MAX_ATTEMPTS = 20;
const SALT_BYTES = 16;

/**
 * Links decided events into a stream's hash chain, after its head. The salt is erased with an
 * event, so that the hash which stays confirms no guess.
 */
export function chainEvents(
  stream: string,
  head: ChainHead,
  events: readonly DomainEvent[],
  origin: Origin,
): StoredEvent[] {
  return events.map((decided) => {
    const data = { ...decided.data, salt: freshBytes(SALT_BYTES).toString('hex') };
    const event = chainEvent(stream, head, newId('evt'), { ...decided, data }, origin);
    head = { seq: event.seq, hash: event.event_hash };
    return { event, encrypted: decided.encrypted };
  });
}

/**
 * Loads a stream, lets its decider decide, and appends with the expected revision.
 *
 * A remembered state may be behind another process. That is safe: an append from it conflicts, and
 * a refusal or a "nothing to do" is believed only once it has been reached again from the store.
 */
export class Streams<State, Command, Event extends DomainEvent> {
  private readonly remembered = new LRUCache<string, Loaded<State>>({ max: 1000 });
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(
    protected readonly store: EventStore,
    private readonly decider: Decider<State, Command, Event>,
  ) {
    store.onErased.add((stream) => this.remembered.delete(stream));
  }

  async load(stream: string): Promise<State> {
    return (await this.read(stream)).state;
  }

  /** The events as they are served. A broken chain is served too, since that is the evidence. */
  async history(stream: string): Promise<ServedEvent[]> {
    const stored = await this.store.read(stream);
    const events = stored.map(servedEvent);
    if (this.remembered.get(stream)?.head.hash === events.at(-1)?.event_hash) return events;
    if (verifyChain(events, null).valid) this.evolve(this.empty, stored);
    return events;
  }

  /** For a bundle, which holds no stub. Throws `Erased` where there is one. */
  async wholeHistory(stream: string): Promise<AuditEvent[]> {
    const events = await this.history(stream);
    if (events.every(isWhole)) return events;
    const { erased_at: erasedAt } = verifyChain(events, null);
    if (!erasedAt) throw new Error('A stream holds a stub, and its chain is broken.');
    throw new Erased(erasedAt);
  }

  /**
   * Runs a check that throws to refuse. It may pass on an old state, even one from before an
   * erasure, so it decides no change and yields nothing personal.
   */
  async inspect<Result>(stream: string, check: (state: State) => Result): Promise<Result> {
    const known = this.remembered.get(stream);
    try {
      if (known) return check(known.state);
    } catch (error) {
      if (!(error instanceof FreeSignError)) throw error;
    }
    return check(await this.load(stream));
  }

  /** Starts a stream whose id was just made, without looking for it first. */
  async start(stream: string, origin: Origin, command: Command): Promise<State> {
    this.remembered.set(stream, this.empty);
    return (await this.execute(stream, origin, () => command)).state;
  }

  /** `commandFor` runs again after a conflict. */
  execute(
    stream: string,
    origin: Origin,
    commandFor: CommandFor<State, Command>,
  ): Promise<Outcome<State, Event>> {
    // Within a process, one command at a time for each stream: a race would only make conflicts.
    const before = this.queues.get(stream) ?? Promise.resolve();
    const outcome = before.then(() => this.decideAndAppend(stream, origin, commandFor));
    // Those who wait go on after a refusal, and share an outage rather than each wait it out.
    const done = outcome.catch((error: unknown) => {
      if (!(error instanceof FreeSignError)) throw error;
    });
    this.queues.set(stream, done);
    const leaveQueue = (): void => {
      if (this.queues.get(stream) === done) this.queues.delete(stream);
    };
    done.then(leaveQueue, leaveQueue);
    return outcome;
  }

  private get empty(): Loaded<State> {
    return { state: this.decider.initial, head: EMPTY_CHAIN };
  }

  private async decideAndAppend(
    stream: string,
    origin: Origin,
    commandFor: CommandFor<State, Command>,
  ): Promise<Outcome<State, Event>> {
    const known = this.remembered.get(stream);
    let loaded = known ?? (await this.read(stream));
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const { events, refusal } = await this.decide(loaded, commandFor);
      if (events.length) {
        const stored = chainEvents(stream, loaded.head, events, origin);
        if (await this.append(stored)) {
          return { state: this.remember(stream, loaded, stored).state, events };
        }
        loaded = await this.read(stream);
        continue;
      }
      const newest = loaded === known ? await this.read(stream) : loaded;
      if (newest.head.hash === loaded.head.hash) {
        if (refusal) throw refusal;
        return { state: loaded.state, events };
      }
      loaded = newest;
    }
    throw new FreeSignError('busy', 'Too many requests are changing this at once. Try again.');
  }

  private async decide(
    { state, head }: Loaded<State>,
    commandFor: CommandFor<State, Command>,
  ): Promise<{ events: Event[]; refusal?: FreeSignError }> {
    try {
      const command = await commandFor(state, head);
      return { events: command ? this.decider.decide(state, command) : [] };
    } catch (error) {
      if (!(error instanceof FreeSignError)) throw error;
      return { events: [], refusal: error };
    }
  }

  /** False where another writer came first. */
  private async append(events: StoredEvent[]): Promise<boolean> {
    try {
      await this.store.append(events);
      return true;
    } catch (error) {
      if (error instanceof RevisionConflict) return false;
      throw error;
    }
  }

  private async read(stream: string): Promise<Loaded<State>> {
    return this.remember(stream, this.empty, await this.store.read(stream));
  }

  private remember(stream: string, before: Loaded<State>, events: StoredEvent[]): Loaded<State> {
    // So that a stream which cannot be read to its end is not answered from an older state.
    this.remembered.delete(stream);
    const loaded = this.evolve(before, events);
    if (events.length) this.remembered.set(stream, loaded);
    return loaded;
  }

  private evolve({ state, head }: Loaded<State>, events: StoredEvent[]): Loaded<State> {
    for (const { event, encrypted, parts } of events) {
      try {
        const happened = toDomainEvent<Event>(event, encrypted);
        state = this.decider.evolve(state, parts ? { ...happened, parts } : happened);
      } catch (failure) {
        this.store.onUnreadable(event, failure);
        throw unreadableStream(nameOfEvent(event), failure);
      }
      head = { seq: event.seq, hash: event.event_hash };
    }
    return { state, head };
  }
}
