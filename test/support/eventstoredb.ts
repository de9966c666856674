// EventStoreDB's Streams service on the client's own stubs: append with an expected revision, read, and subscribe to all.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import grpc from '@grpc/grpc-js';

const stubs = (name) =>
  createRequire(import.meta.url)(`../../node_modules/@eventstore/db-client/generated/${name}.js`);
const [{ StreamsService }, { AppendResp, ReadResp }, { Empty, StreamIdentifier, UUID }] = [
  'streams_grpc_pb',
  'streams_pb',
  'shared_pb',
].map(stubs);

const nameOf = (holder) =>
  Buffer.from(holder.getStreamIdentifier().getStreamName_asU8()).toString();
const identifier = (name) =>
  new StreamIdentifier().setStreamName(Buffer.from(name).toString('base64'));

function responseOf({ stream, revision, position, id, type, data }) {
  const event = new ReadResp.ReadEvent.RecordedEvent()
    .setId(new UUID().setString(id))
    .setStreamIdentifier(identifier(stream))
    .setStreamRevision(String(revision))
    .setCommitPosition(String(position))
    .setPreparePosition(String(position))
    .setData(data);
  event
    .getMetadataMap()
    .set('type', type)
    .set('content-type', 'application/json')
    .set('created', '0');
  return new ReadResp().setEvent(
    new ReadResp.ReadEvent().setEvent(event).setCommitPosition(String(position)),
  );
}

/** `tls` is `{key, certificate}` as paths; it also turns credentials on. `store.fault` is 'hang' or 'lose answer'. */
export async function startEventStoreDb(tls) {
  const [all, streams, subscribers] = [[], new Map(), new Set()];
  const store = { all, subscribedFrom: [] };
  const add = (stream, event) => {
    if (!streams.has(stream)) streams.set(stream, []);
    const record = {
      ...event,
      stream,
      revision: streams.get(stream).length,
      position: 100 * (all.length + 1),
    };
    for (const list of [all, streams.get(stream)]) list.push(record);
    for (const call of subscribers) call.write(responseOf(record));
  };
  const addOwnEvent = () =>
    add('$stats', {
      id: crypto.randomUUID(),
      type: '$statsCollected',
      data: new TextEncoder().encode('{}'),
    });
  const refusal = ({ metadata }) =>
    tls && metadata.get('authorization')[0] !== `Basic ${btoa('admin:p@ss word')}`
      ? { code: grpc.status.UNAUTHENTICATED, details: 'Bad credentials' }
      : undefined;

  async function append(call, done) {
    const [header, ...messages] = await call.toArray().catch(() => []);
    if (!header || store.fault === 'hang') return;
    if (refusal(call)) return done(refusal(call));
    const events = messages
      .map((message) => message.getProposedMessage())
      .map((e) => ({
        id: e.getId().getString(),
        type: e.getMetadataMap().get('type'),
        data: e.getData_asU8(),
      }));
    const isUuid = ({ id }) => /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(id);
    if (!events.every(isUuid) || events.reduce((sum, { data }) => sum + data.length, 0) > 2 ** 20)
      return done({ code: grpc.status.INVALID_ARGUMENT, details: 'A bad id, or too large' });
    const [options, stream] = [header.getOptions(), nameOf(header.getOptions())];
    const known = streams.get(stream) ?? [];
    const next = options.hasAny()
      ? known.length
      : options.hasNoStream()
        ? 0
        : Number(options.getRevision()) + 1;
    if (next === known.length) for (const event of events) add(stream, event);
    else if (!events.every(({ id }, i) => known[next + i]?.id === id))
      return done(
        null,
        new AppendResp().setWrongExpectedVersion(
          new AppendResp.WrongExpectedVersion().setExpectedAny(new Empty()),
        ),
      );
    if (all.length % 7 === 0) addOwnEvent();
    if (store.fault !== 'lose answer')
      return done(
        null,
        new AppendResp().setSuccess(
          new AppendResp.Success().setCurrentRevision(String(next + events.length - 1)),
        ),
      );
    store.fault = undefined;
    done({ code: grpc.status.UNAVAILABLE, details: 'Connection dropped' });
  }

  function read(call) {
    if (store.fault === 'hang') return;
    if (refusal(call)) return call.emit('error', refusal(call));
    const options = call.request.getOptions();
    const from = Number(options.getAll()?.getPosition()?.getCommitPosition() ?? 0);
    if (options.hasSubscription()) {
      store.subscribedFrom.push(from);
      for (const record of all.filter(({ position }) => position > from))
        call.write(responseOf(record));
      return subscribers.add(call.on('cancelled', () => subscribers.delete(call)));
    }
    const name = options.hasStream() && nameOf(options.getStream());
    const records = name
      ? streams.get(name)?.slice(Number(options.getStream().getRevision()))
      : all.filter(({ position }) => position >= from);
    if (!records)
      call.write(
        new ReadResp().setStreamNotFound(
          new ReadResp.StreamNotFound().setStreamIdentifier(identifier(name)),
        ),
      );
    for (const record of records?.slice(0, Number(options.getCount())) ?? [])
      call.write(responseOf(record));
    call.end();
  }

  let [server, port] = [undefined, 0];
  store.start = async () => {
    server = new grpc.Server();
    server.addService(StreamsService, { append, read });
    const credentials = tls
      ? grpc.ServerCredentials.createSsl(null, [
          { private_key: readFileSync(tls.key), cert_chain: readFileSync(tls.certificate) },
        ])
      : grpc.ServerCredentials.createInsecure();
    port = await promisify(server.bindAsync.bind(server))(`127.0.0.1:${port}`, credentials);
  };
  store.stop = () => (subscribers.clear(), server.forceShutdown());
  await store.start();
  addOwnEvent();
  cleanUps.push(store.stop);
  const url = tls
    ? `esdb://admin:p%40ss%20word@localhost:${port}?tlsCAFile=${tls.certificate}`
    : `esdb://127.0.0.1:${port}?tls=false`;
  return Object.assign(store, { url });
}
