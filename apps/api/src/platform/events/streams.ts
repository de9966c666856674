import { FreeSignError } from '@freesign/crypto';
import {
  chainEvent,
  EMPTY_CHAIN,
  toDomainEvent,
  type ChainHead,
  type Decider,
  type DomainEvent,
  type Origin,
} from '@freesign/domain';
import { LRUCache } from 'lru-cache';
import { RevisionConflict, type EventStore, type StoredEvent } from './event-store.ts';
import { newId } from './ids.ts';

interface Loaded<State> {
  state: State;
  head: ChainHead;
}

type CommandFor<State, Command> = (
  state: State,
  head: ChainHead,
) => Command | undefined | Promise<Command | undefined>;

const MAX_ATTEMPTS = 20;

export function chainEvents(
  stream: string,
  head: ChainHead,
  events: readonly DomainEvent[],
  origin: Origin,
): StoredEvent[] {
  return events.map((decided) => {
    const event = chainEvent(stream, head, newId('evt'), decided, origin);
    head = { seq: event.seq, hash: event.event_hash };
    return { event, encrypted: decided.encrypted };
  });
}

/**
 * Loads a stream, lets its decider decide, and appends with the expected revision.
 *
 * A remembered state may be behind another process. That is safe: an append from it conflicts, and a refusal or a
 * "nothing to do" is believed only once it has been reached again from the store.
 */
export class Streams<State, Command, Event extends DomainEvent> {
  private readonly remembered = new LRUCache<string, Loaded<State>>({ max: 1000 });
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(
    protected readonly store: EventStore,
    private readonly decider: Decider<State, Command, Event>,
  ) {}

  async load(stream: string): Promise<State> {
    return (await this.read(stream)).state;
  }

  /** Runs a check that throws to refuse. It may pass on an old state, so it must not be the last word on a change. */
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
    this.remembered.set(stream, { state: this.decider.initial, head: EMPTY_CHAIN });
    return (await this.execute(stream, origin, () => command)).state;
  }

  /** `commandFor` runs again after a conflict. It returns nothing where there is nothing to do. */
  execute(
    stream: string,
    origin: Origin,
    commandFor: CommandFor<State, Command>,
  ): Promise<{ state: State; events: Event[] }> {
    // Within a process, one command at a time for each stream: racing them would only produce conflicts.
    const result = (this.queues.get(stream) ?? Promise.resolve()).then(() =>
      this.attempt(stream, origin, commandFor),
    );
    const done = result.catch((error: unknown) =>
      error instanceof FreeSignError ? undefined : Promise.reject(error as Error),
    );
    this.queues.set(stream, done);
    const forget = (): unknown => this.queues.get(stream) === done && this.queues.delete(stream);
    done.then(forget, forget);
    return result;
  }

  private async attempt(
    stream: string,
    origin: Origin,
    commandFor: CommandFor<State, Command>,
  ): Promise<{ state: State; events: Event[] }> {
    let loaded = this.remembered.get(stream);
    let isFresh = false;
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      if (!loaded) [loaded, isFresh] = [await this.read(stream), true];
      const { state, head } = loaded;
      let events: Event[] = [];
      let refusal: FreeSignError | undefined;
      try {
        const command = await commandFor(state, head);
        if (command) events = this.decider.decide(state, command);
      } catch (error) {
        if (!(error instanceof FreeSignError)) throw error;
        refusal = error;
      }
      if (events.length) {
        const appended = await this.append(
          stream,
          loaded,
          chainEvents(stream, head, events, origin),
        );
        if (appended) return { state: appended.state, events };
        loaded = undefined;
        continue;
      }
      if (!isFresh) [loaded, isFresh] = [await this.read(stream), true];
      if (loaded.head.hash !== head.hash) continue;
      if (refusal) throw refusal;
      return { state, events };
    }
    throw new FreeSignError('busy', 'Too many requests are changing this at once. Try again.');
  }

  private async append(
    stream: string,
    loaded: Loaded<State>,
    events: StoredEvent[],
  ): Promise<Loaded<State> | undefined> {
    try {
      await this.store.append(events);
    } catch (error) {
      if (error instanceof RevisionConflict) return undefined;
      throw error;
    }
    return this.remember(stream, loaded, events);
  }

  private async read(stream: string): Promise<Loaded<State>> {
    return this.remember(
      stream,
      { state: this.decider.initial, head: EMPTY_CHAIN },
      await this.store.read(stream),
    );
  }

  private remember(
    stream: string,
    { state, head }: Loaded<State>,
    events: readonly StoredEvent[],
  ): Loaded<State> {
    for (const { event, encrypted } of events) {
      state = this.decider.evolve(state, toDomainEvent<Event>(event, encrypted));
      head = { seq: event.seq, hash: event.event_hash };
    }
    if (events.length) this.remembered.set(stream, { state, head });
    return { state, head };
  }
}
