import { addAbortSignal, type Readable } from 'node:stream';
import {
  EventStoreDBClient,
  isCommandError,
  START,
  StreamNotFoundError,
  WrongExpectedVersionError,
  type AllStreamRecordedEvent,
  type AllStreamResolvedEvent,
  type BaseOptions,
  type RecordedEvent,
} from '@eventstore/db-client';
import { messageOf } from '@freesign/crypto';
import { pause } from '../jobs/pause.ts';
import { wrongSetting } from '../settings/reader.ts';
import {
  EventStore,
  RevisionConflict,
  startOfAppend,
  type EventBatch,
  type FeedOptions,
  type Position,
  type StoredEvent,
} from './event-store.ts';
import {
  batchOf,
  isUpTo,
  positionOf,
  STREAM_PREFIX,
  toEventData,
  toLogPosition,
  toStored,
} from './eventstoredb-records.ts';

const PAGE = 500;
const TIMEOUT_MILLISECONDS = 4000;
const GATHER_MILLISECONDS = 100;

/** The client's names for the failures that another connection may not meet. */
const BROKEN_CONNECTION = ['unavailable', 'cancelled', 'not-leader'];

class Unavailable extends Error {
  readonly code = 'store_unavailable';
}

function connect(url: string): EventStoreDBClient {
  try {
    return EventStoreDBClient.connectionString(url);
  } catch (error) {
    // The client's message repeats the URL, password and all, so it is not passed on.
    const problem = messageOf(error).includes('Failed to load')
      ? 'names a file that is not there.'
      : 'must look like esdb://user:password@host:2113?tls=true.';
    throw wrongSetting('EVENTSTORE_URL', problem);
  }
}

function callOptionsOf(url: string): BaseOptions {
  // A follower's reads may be behind, so none is asked.
  const options = { requiresLeader: true, deadline: TIMEOUT_MILLISECONDS };
  const { username = '', password = '' } =
    /^[^/]+\/\/(?<username>[^:@]*):(?<password>[^@]*)@/.exec(url)?.groups ?? {};
  // With credentials on the call, the client appends by the plain RPC, and does not first ask the
  // server for its features, which has no deadline. Without TLS it never sends them.
  if (username === '' && !/[?&]tls=false/i.test(url)) return options;
  return {
    ...options,
    credentials: { username: decodeURIComponent(username), password: decodeURIComponent(password) },
  };
}

/** Reads in full, within the time-out: the client itself puts no deadline on a read. */
async function collect<Recorded>(
  reading: Readable & { cancel(): Promise<void> },
): Promise<Recorded[]> {
  const timer = setTimeout(() => {
    reading.destroy(new Unavailable('no answer in time'));
    reading.cancel().catch(() => undefined);
  }, TIMEOUT_MILLISECONDS);
  // An error that follows the end of the iteration would otherwise end the process.
  reading.on('error', () => undefined);
  try {
    const resolved = (await reading.toArray()) as { event?: Recorded }[];
    return resolved.flatMap(({ event }) => (event ? [event] : []));
  } finally {
    clearTimeout(timer);
  }
}

function failureTypeOf(error: unknown): string {
  return error instanceof Error && isCommandError(error) ? error.type : '';
}

/** The events in EventStoreDB, with one of its streams for each of ours. */
export class EventStoreDbStore extends EventStore {
  private readonly client: EventStoreDBClient;
  private readonly options: BaseOptions;

  constructor(url: string) {
    super();
    this.client = connect(url);
    this.options = callOptionsOf(url);
  }

  async append(events: readonly StoredEvent[]): Promise<void> {
    const { stream, seq } = startOfAppend(events);
    // Revisions count from 0, and `seq` from 1.
    const expectedRevision = seq === 1 ? 'no_stream' : BigInt(seq - 2);
    const wasWritten = await this.call(async () => {
      try {
        const { success } = await this.client.appendToStream(
          STREAM_PREFIX + stream,
          events.map(toEventData),
          { ...this.options, expectedRevision },
        );
        return success;
      } catch (error) {
        if (error instanceof WrongExpectedVersionError) return false;
        throw error;
      }
    });
    if (!wasWritten) throw new RevisionConflict(stream);
  }

  async read(stream: string, afterSeq = 0, limit?: number): Promise<StoredEvent[]> {
    const options = { ...this.options, fromRevision: BigInt(afterSeq), maxCount: limit };
    const records = await this.call(async () => {
      try {
        return await collect<RecordedEvent>(
          this.client.readStream(STREAM_PREFIX + stream, options),
        );
      } catch (error) {
        if (error instanceof StreamNotFoundError) return [];
        throw error;
      }
    });
    return records.map(toStored);
  }

  async readAll(after: Position, { withEncrypted, upTo }: FeedOptions = {}): Promise<EventBatch> {
    const start = toLogPosition(after);
    const page = await this.call(() =>
      collect<AllStreamRecordedEvent>(
        this.client.readAll({ ...this.options, fromPosition: start ?? START, maxCount: PAGE }),
      ),
    );
    // Past its end the server answers with nothing, which would pass for being up to date.
    if (start && page.length === 0) {
      throw new Unavailable(
        'The tables are ahead of EventStoreDB. If it was restored, run: freesign rebuild',
      );
    }
    const end = toLogPosition(upTo);
    const within = end ? page.filter((record) => isUpTo(record, end)) : page;
    // A read includes the event at its position. A subscription does not.
    const records = within.filter((record) => positionOf(record) !== after);
    return batchOf(after, records, { isLast: within.length < PAGE, withEncrypted });
  }

  async subscribe(
    after: Position,
    deliver: (batch: EventBatch) => Promise<void>,
    signal: AbortSignal,
  ): Promise<void> {
    const subscription = this.client.subscribeToAll(
      { ...this.options, fromPosition: toLogPosition(after) ?? START },
      { highWaterMark: PAGE },
    );
    subscription.on('error', () => undefined);
    const arrivals: AsyncIterable<AllStreamResolvedEvent> = addAbortSignal(
      signal,
      subscription as Readable,
    );
    let position = after;
    let gathered: AllStreamRecordedEvent[] = [];
    try {
      for await (const { event } of arrivals) {
        if (event) gathered.push(event);
        // A lone event waits for others, so that they share a transaction.
        const isAlone = gathered.length === 1 && subscription.readableLength === 0;
        if (isAlone) await pause(GATHER_MILLISECONDS, signal);
        const hasRoom = gathered.length < PAGE;
        if (hasRoom && subscription.readableLength > 0) continue;
        const batch = batchOf(position, gathered, { isLast: hasRoom });
        await deliver(batch);
        position = batch.position;
        gathered = [];
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      await subscription.unsubscribe().catch(() => undefined);
    }
  }

  close(): Promise<void> {
    return this.client.dispose();
  }

  /**
   * A broken connection is tried once more. That is safe for an append too, since the server knows
   * a repeat.
   */
  private async call<Result>(work: () => Promise<Result>, mayRetry = true): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      const type = failureTypeOf(error);
      if (type === 'maximum-append-size-exceeded') throw error;
      if (mayRetry && BROKEN_CONNECTION.includes(type)) {
        // The client replaces its connection just after it reports the failure.
        await pause(20);
        return this.call(work, false);
      }
      const reason =
        type === 'access-denied'
          ? 'refuses these credentials'
          : `cannot be reached: ${messageOf(error)}`;
      throw new Unavailable(`The event store at EVENTSTORE_URL ${reason}`, { cause: error });
    }
  }
}
