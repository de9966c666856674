// One request waits at each step, so that a single `kill -9` hits all the steps at once.
import {
  Api,
  BlobStore,
  bytesSource,
  fetchVersion,
  intentForPosition,
  LocalDocument,
  OutgoingFile,
  prepareToSend,
  RequestFile,
  RequestTurn,
  sendRequest,
  settleIntent,
} from '@freesign/client';
import { fonts, saved } from '../support/files.ts';
import { FLAWLESS, pyHanko } from '../support/judges.ts';
import { simplePdf } from '../support/pdfs.ts';
import { newSender } from '../support/requests.ts';
import { eventually, newAddress, startServer } from '../support/server.ts';

/** Each call that changes something, as the end of its path and which such call it is. */
const STEPS = [
  ['/uploads', 1],
  ['/pieces/0', 1],
  ['/api/requests', 1],
  ['/envelopes', 1],
  ['/otp', 1],
  ['/otp/verify', 1],
  ['/hold', 1],
  ['/sign', 1],
  ['/seal', 1],
  ['/uploads', 2],
  ['/pieces/0', 2],
  ['/part', 1],
  ['/finalize', 1],
];
const LEASE = simplePdf();

let server, sender, consent;
beforeAll(async () => {
  server = await startServer();
  sender = await newSender(server);
  consent = await server.get('/api/consent');
});

async function restart() {
  server = await startServer({ ...server.settings, PORT: new URL(server.url).port });
}

function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open: () => open() });
}

/** A client on which `interrupt` takes over one call, whose answer never arrives. */
function interruptedAt([ending, nth], interrupt) {
  let seen = 0;
  return new Api(server.url, {
    retryDelays: [],
    async fetch(url, request) {
      if (!url.endsWith(ending) || request.method === 'GET' || ++seen !== nth)
        return fetch(url, request);
      await interrupt(() => fetch(url, { ...request, signal: undefined }));
      throw new Error('The server was killed.');
    },
  });
}

/** As a person does who is told that the server does not answer. */
const orAgain = (action) =>
  action().catch((error) => (error.code === 'unreachable' ? action() : Promise.reject(error)));

/** Sends the lease to one signer, who signs it. */
async function sendAndSign(api) {
  const signer = { name: 'Tenant', email: newAddress() };
  const document = await LocalDocument.open(bytesSource(LEASE), { fonts });
  const prepared = await prepareToSend(document, {
    senderName: 'Landlord',
    signers: [signer],
    fields: [],
  });
  const outgoing = { file: new OutgoingFile(bytesSource(LEASE)), name: 'lease.pdf' };
  const { request, identity } = await orAgain(() =>
    sendRequest(api, sender.token, prepared, outgoing),
  );

  const token = request.link_token;
  const context = { api, token, file: new RequestFile(identity, new BlobStore(), fonts) };
  const fetched = await fetchVersion(api, token, context.file);
  const turn = await orAgain(() => RequestTurn.begin(context, fetched.request, 1));
  const toSign = await context.file.document();
  const intent = intentForPosition(await toSign.summary(), 1, signer);
  await orAgain(async () => turn.sendCode(await settleIntent(toSign, intent), consent));
  const code = await server.codeFor(signer.email);
  await orAgain(() => turn.confirmCode(code));
  const { file } = await orAgain(() => turn.finish());
  return { token, identity, signed: Buffer.concat([LEASE, prepared.file.tail, file.tail]) };
}

/** A device that has only the link gets exactly what the signer made. */
async function expectFinished({ token, identity, signed }) {
  const store = new BlobStore();
  const { request, isFinished } = await fetchVersion(
    new Api(server.url),
    token,
    new RequestFile(identity, store, fonts),
  );
  expect([request.status, request.version.parts.length, isFinished]).toEqual([
    'completed',
    2,
    true,
  ]);
  expect(Buffer.from(await store.blob().arrayBuffer()).equals(signed)).toBe(true);
}

it('loses nothing to kill -9, during any step or before its answer arrives', async () => {
  const [go, firstAnswer, restarted] = [gate(), gate(), gate()];
  const flows = [];
  async function stopAt(step, interrupt) {
    const arrived = gate();
    const api = interruptedAt(step, (send) => interrupt(send, arrived.open).then(() => restarted));
    const flow = sendAndSign(api);
    flows.push(flow);
    await Promise.race([
      arrived,
      flow.then(() => Promise.reject(new Error(`${step} is no step.`))),
    ]);
  }
  async function answerLost(send, arrived) {
    expect((await send()).status).toBe(200);
    arrived();
  }
  async function underWay(send, arrived) {
    arrived();
    await go;
    await send().then(firstAnswer.open, () => undefined);
  }

  await Promise.all(STEPS.flatMap((step) => [stopAt(step, answerLost), stopAt(step, underWay)]));
  const acknowledged = await sendAndSign(new Api(server.url));
  go.open();
  await firstAnswer;
  await server.stop('SIGKILL');
  await restart();
  await expectFinished(acknowledged);
  restarted.open();

  const results = await Promise.all(flows);
  for (const result of results) await expectFinished(result);
  const { requests } = (await sender.call('/api/requests')).body;
  expect(requests).toHaveLength(results.length + 1);
  const verdicts = await pyHanko(server.caFile, ...results.map(({ signed }) => saved(signed)));
  expect(verdicts).toMatchObject(results.map(() => [FLAWLESS]));
});

// Finalizing appends to two streams. A trigger keeps the second append back until the kill.
it.each([
  ['the envelope', 'env'],
  ['the request', 'req'],
])('finishes a turn where the kill came just before %s learnt of it', async (_, stream) => {
  const api = interruptedAt(['/finalize', 1], async (send) => {
    await server.sql(`
      CREATE FUNCTION keep_back() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN PERFORM pg_sleep(60); RETURN NEW; END $$;
      CREATE TRIGGER keep_back BEFORE INSERT ON events FOR EACH ROW
        WHEN (NEW.stream LIKE '${stream}%') EXECUTE FUNCTION keep_back()`);
    const sent = send().catch(() => undefined);
    const sleeping = "FROM pg_stat_activity WHERE wait_event = 'PgSleep'";
    await eventually(async () => (await server.sql(`SELECT pid ${sleeping}`)).length);
    await server.stop('SIGKILL');
    await sent;
    await server.sql(`SELECT pg_terminate_backend(pid) ${sleeping}`);
    await server.sql('DROP FUNCTION keep_back CASCADE');
    await restart();
  });
  await expectFinished(await sendAndSign(api));
});
