import { addAbortSignal, type Readable } from 'node:stream';
import {
  EventStoreDBClient,
  isCommandError,
  jsonEvent,
  StreamNotFoundError,
  WrongExpectedVersionError,
  type AllStreamResolvedEvent,
  type BaseOptions,
  type EventData,
  type Position as LogPosition,
} from '@eventstore/db-client';
import { messageOf, sha256Hex } from '@freesign/crypto';
import { pause } from '../jobs/jobs.ts';
import { wrongSetting } from '../settings/reader.ts';
import {
  EventStore,
  RevisionConflict,
  type EventBatch,
  type FeedOptions,
  type Position,
  type StoredEvent,
} from './event-store.ts';

/** Other programs may share the server. It also puts all our streams into one category. */
const PREFIX = 'freesign-';
const PAGE = 500;
const TIMEOUT_MILLISECONDS = 4000;
const GATHER_MILLISECONDS = 100;

class Unavailable extends Error {
  readonly code = 'store_unavailable';
}

/** The server knows a repeated append by its events' UUIDs, so those follow from our ids. */
const uuidOf = (id: string): string =>
  sha256Hex(id).replace(
    /^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/,
    (_, a, b, c, d, e) => `${a}-${b}-8${c}-8${d}-${e}`,
  );

const toEventData = ({ event, encrypted }: StoredEvent): EventData =>
  jsonEvent({
    id: uuidOf(event.id),
    type: event.event_type,
    data: { version: 1, event, sealed: encrypted },
  });

function toStored(record: AllStreamResolvedEvent, withEncrypted = true): StoredEvent {
  const { event, sealed: encrypted } = record.event!.data as unknown as StoredEvent & {
    sealed?: string;
  };
  return { event, encrypted: withEncrypted ? encrypted : undefined };
}

const positionOf = ({ event }: AllStreamResolvedEvent): string =>
  `${event!.position.commit}/${event!.position.prepare}`;

function startOf(after: Position): LogPosition | 'start' {
  const [commit, prepare] = after?.split('/') ?? [];
  return commit && prepare ? { commit: BigInt(commit), prepare: BigInt(prepare) } : 'start';
}

/** The server's own events, and other programs', move the position and nothing else. */
function batchOf(
  after: Position,
  records: AllStreamResolvedEvent[],
  isLast: boolean,
  withEncrypted = false,
): EventBatch {
  const ours = records.filter(({ event }) => event!.streamId.startsWith(PREFIX));
  return {
    after,
    position: records.length ? positionOf(records.at(-1)!) : after,
    events: ours.map((record) => toStored(record, withEncrypted)),
    isLast,
  };
}

/** Read in full, within the time-out: the client itself puts no deadline on a read. */
async function collect(
  records: Readable & { cancel(): Promise<void> },
): Promise<AllStreamResolvedEvent[]> {
  const timer = setTimeout(() => {
    records.destroy(new Unavailable('no answer in time'));
    records.cancel().catch(() => undefined);
  }, TIMEOUT_MILLISECONDS);
  // An error that follows the end of the iteration would otherwise end the process.
  records.on('error', () => undefined);
  return (records.toArray() as Promise<AllStreamResolvedEvent[]>).finally(() =>
    clearTimeout(timer),
  );
}

export class EventStoreDbStore extends EventStore {
  private readonly client: EventStoreDBClient;
  private readonly options: BaseOptions;

  constructor(private readonly url: string) {
    super();
    this.client = this.connect();
    const [, username = '', password = ''] = /^[^/]+\/\/([^:@]*):([^@]*)@/.exec(url) ?? [];
    const credentials = {
      username: decodeURIComponent(username),
      password: decodeURIComponent(password),
    };
    // With credentials on the call, the client appends by the plain RPC, and does not first ask the server for its
    // features, which has no deadline. Without TLS it never sends them. A follower's reads may be behind, so none is asked.
    const hasCredentials = username !== '' || /[?&]tls=false/i.test(url);
    this.options = {
      requiresLeader: true,
      deadline: TIMEOUT_MILLISECONDS,
      ...(hasCredentials && { credentials }),
    };
  }

  async append(events: readonly StoredEvent[]): Promise<void> {
    const { envelope_id: stream, seq } = events[0]!.event;
    const expectedRevision = seq === 1 ? 'no_stream' : BigInt(seq - 2);
    await this.call(async (client) => {
      const { success } = await client
        .appendToStream(PREFIX + stream, events.map(toEventData), {
          ...this.options,
          expectedRevision,
        })
        .catch((error: Error) =>
          error instanceof WrongExpectedVersionError ? { success: false } : Promise.reject(error),
        );
      if (!success) throw new RevisionConflict(stream);
    });
  }

  read(stream: string, afterSeq = 0, limit?: number): Promise<StoredEvent[]> {
    const range = { fromRevision: BigInt(afterSeq), maxCount: limit };
    return this.call((client) =>
      collect(client.readStream(PREFIX + stream, { ...this.options, ...range })).then(
        (records) => records.map((record) => toStored(record)),
        (error: Error) => (error instanceof StreamNotFoundError ? [] : Promise.reject(error)),
      ),
    );
  }

  async readAll(after: Position, { withEncrypted, upTo }: FeedOptions = {}): Promise<EventBatch> {
    const range = { fromPosition: startOf(after), maxCount: PAGE };
    const page = await this.call((client) =>
      collect(client.readAll({ ...this.options, ...range })),
    );
    // Past its end the server answers with nothing, which would pass for being up to date.
    if (page.length === 0 && range.fromPosition !== 'start')
      throw new Unavailable(
        'The tables are ahead of EventStoreDB. If it was restored, run: freesign rebuild',
      );
    const end = upTo ? (startOf(upTo) as LogPosition) : undefined;
    const isWithin = ({ commit, prepare }: LogPosition): boolean =>
      !end || commit < end.commit || (commit === end.commit && prepare <= end.prepare);
    const within = page.filter(({ event }) => isWithin(event!.position));
    // A read includes the event at its position. A subscription does not.
    const records = within.filter((record) => positionOf(record) !== after);
    return batchOf(after, records, within.length < PAGE, withEncrypted);
  }

  async subscribe(
    after: Position,
    deliver: (batch: EventBatch) => Promise<void>,
    signal: AbortSignal,
  ): Promise<void> {
    const options = { ...this.options, fromPosition: startOf(after) };
    const subscription = this.client
      .subscribeToAll(options, { highWaterMark: PAGE })
      .on('error', () => undefined);
    try {
      let records: AllStreamResolvedEvent[] = [];
      for await (const record of addAbortSignal(signal, subscription as Readable)) {
        records.push(record as AllStreamResolvedEvent);
        if (records.length === 1 && !subscription.readableLength)
          await pause(GATHER_MILLISECONDS, signal);
        if (subscription.readableLength && records.length < PAGE) continue;
        const batch = batchOf(after, records, records.length < PAGE);
        await deliver(batch);
        [after, records] = [batch.position, []];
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

  private connect(): EventStoreDBClient {
    try {
      return EventStoreDBClient.connectionString(this.url);
    } catch (error) {
      // The client's message repeats the URL, password and all.
      if (/Failed to load/.test(messageOf(error)))
        throw wrongSetting('EVENTSTORE_URL', 'names a file that is not there.');
      throw wrongSetting(
        'EVENTSTORE_URL',
        'must look like esdb://user:password@host:2113?tls=true.',
      );
    }
  }

  /** A broken connection is tried once more. That is safe for an append too, since the server knows a repeat. */
  private async call<Result>(
    work: (client: EventStoreDBClient) => Promise<Result>,
    mayRetry = true,
  ): Promise<Result> {
    try {
      return await work(this.client);
    } catch (error) {
      if (error instanceof RevisionConflict) throw error;
      const type = isCommandError(error as Error) ? (error as { type: string }).type : '';
      if (type === 'maximum-append-size-exceeded') throw error;
      if (mayRetry && /^(unavailable|cancelled|not-leader)$/.test(type)) {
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
