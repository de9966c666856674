import { join } from 'node:path';
import { deliveriesAnswer, webhookPayload } from '@freesign/evidence';
import { CarriedTurn } from '../../../../../test/support/carried-turns.ts';
import { newFolder } from '../../../../../test/support/files.ts';
import { newSender, tokenFor } from '../../../../../test/support/requests.ts';
import { sendCarried } from '../../../../../test/support/sending.ts';
import {
  eventually,
  freesign,
  startServer,
  useServer,
} from '../../../../../test/support/server.ts';
import { addEndpoint, webhooksOf } from '../../../../../test/support/webhooks.ts';

const server = useServer({ WEBHOOK_ALLOW: '127.0.0.1/32' });

async function setUp(status) {
  const sender = await newSender(server);
  const endpoint = await addEndpoint(server, sender.token, status);
  return { sender, endpoint, hooks: webhooksOf(server, sender.token) };
}

async function cancelOne(sender) {
  const request = await sender.ask(1);
  expect((await sender.call(`${request.path}/cancel`, {})).status).toBe(200);
  return request.request_id;
}

/** The deliveries, once there are that many and none is pending. */
const settled = (hooks, { id }, count) =>
  eventually(async () => {
    const { deliveries } = deliveriesAnswer.parse(await hooks.deliveries(id));
    const isDone = deliveries.every(({ status }) => status !== 'pending');
    return isDone && deliveries.length >= count && deliveries;
  });

const idsAt = ({ received }) => received.map(({ headers }) => headers['webhook-id']);

it('tells of a request from its opening to its confirmation, and of nothing secret', async () => {
  const { request, token, login, requests } = await sendCarried(server, 1);
  const endpoint = await addEndpoint(server, login.token);
  await server.request(`/api/d/${token}/opened`, { body: { position: 1 } });
  const { finalHash } = await (await CarriedTurn.of(server, request, 1)).finish();
  const { request_id } = request;
  await requests.redo(request_id, 1);
  await requests.cancel(request_id);
  await requests.confirm(request_id, finalHash);

  const payloads = await endpoint.waitFor(5);
  const signer = { role: 'signer', position: 1, at: expect.any(String) };
  const sender = { role: 'sender', position: null, at: expect.any(String) };
  const result = { request_id, final_pdf_sha256: finalHash };
  expect(payloads.map(({ type, data }) => [type, data])).toEqual([
    ['request.opened', { request_id, position: 1 }],
    ['request.signed', { request_id, position: 1 }],
    ['request.completed', { ...result, confirmed: false, vouched_by: [signer] }],
    // The redo was cancelled, which is no cancellation of the request.
    ['request.completed', { ...result, confirmed: false, vouched_by: [signer] }],
    ['request.confirmed', { ...result, confirmed: true, vouched_by: [signer, sender] }],
  ]);
  for (const payload of payloads) expect(webhookPayload.parse(payload)).toEqual(payload);

  const again = await webhooksOf(server, login.token).resend(endpoint.id, idsAt(endpoint)[2]);
  expect(again).toMatchObject({ type: 'request.completed', status: 'delivered', attempts: 2 });
  expect(endpoint.payloads()[5]).toEqual(payloads[2]);
  expect(idsAt(endpoint)[5]).toBe(idsAt(endpoint)[2]);
});

it('tells of each ending, but not of what happened before it was added', async () => {
  const sender = await newSender(server);
  await cancelOne(sender);
  const endpoint = await addEndpoint(server, sender.token);
  const expired = await sender.ask(1, { expires_at: new Date(Date.now() + 2500).toISOString() });
  const declined = await sender.ask(1);
  const token = await tokenFor(server, declined.recipients[0]);
  await server.request(`/api/sign/${token}/decline`, { body: { reason: 'Too dear' } });
  const cancelled = await cancelOne(sender);
  const payloads = await endpoint.waitFor(3);
  expect(Object.fromEntries(payloads.map(({ type, data }) => [type, data]))).toEqual({
    'request.declined': { request_id: declined.request_id, position: 1 },
    'request.cancelled': { request_id: cancelled },
    'request.expired': { request_id: expired.request_id },
  });
});

it('serves a quick endpoint while a slow one has not answered', async () => {
  const { sender, endpoint: slow, hooks } = await setUp('hang');
  const quick = await addEndpoint(server, sender.token);
  await cancelOne(sender);
  await slow.waitFor(1);
  await cancelOne(sender);
  await quick.waitFor(2);
  const { deliveries } = await hooks.deliveries(slow.id);
  expect(deliveries.map(({ last_attempt_at }) => last_attempt_at)).toEqual([null, null]);
  await hooks.remove(slow.id);
});

it('holds back other messages too after a 429', async () => {
  const { sender, endpoint, hooks } = await setUp(429);
  await cancelOne(sender);
  await endpoint.waitFor(1);
  endpoint.status = 204;
  await cancelOne(sender);
  await settled(hooks, endpoint, 2);
  const [refused, next] = endpoint.received.map(({ headers }) => headers['webhook-timestamp']);
  expect(next - refused).toBeGreaterThanOrEqual(2);
});

it('stops at a 410, keeps what was missed, and goes on after a good test', async () => {
  const { sender, endpoint, hooks } = await setUp(410);
  await cancelOne(sender);
  await settled(hooks, endpoint, 1);
  await cancelOne(sender);
  const [missed] = await settled(hooks, endpoint, 2);
  expect(missed).toMatchObject({ status: 'failed', failure: 'webhook_disabled' });
  expect(endpoint.received).toHaveLength(1);
  expect((await hooks.list()).webhooks[0].disabled_at).not.toBeNull();

  endpoint.status = 500;
  expect(await hooks.test(endpoint.id)).toMatchObject({ status: 'failed', response_status: 500 });
  endpoint.status = 200;
  expect(await hooks.test(endpoint.id)).toMatchObject({ status: 'delivered' });
  await cancelOne(sender);
  expect((await endpoint.waitFor(4)).slice(2)).toMatchObject([
    { type: 'webhook.test' },
    { type: 'request.cancelled' },
  ]);
});

it("keeps senders from each other's webhooks, deliveries and news", async () => {
  const [own, other] = [await setUp(), await setUp()];
  const { id } = own.endpoint;
  await cancelOne(own.sender);
  const [delivery] = await settled(own.hooks, own.endpoint, 1);
  for (const route of ['deliveries', 'test', 'resend', 'remove']) {
    const call = other.hooks[route](id, route === 'resend' ? delivery.id : undefined);
    await expect(call).rejects.toMatchObject({ status: 404, code: 'webhook_not_found' });
  }
  await expect(other.hooks.resend(other.endpoint.id, delivery.id)).rejects.toMatchObject({
    status: 404,
    code: 'delivery_not_found',
  });
  expect((await other.hooks.list()).webhooks).toEqual([
    {
      id: other.endpoint.id,
      url: other.endpoint.url,
      created_at: expect.any(String),
      disabled_at: null,
    },
  ]);
  expect((await other.hooks.deliveries(other.endpoint.id)).deliveries).toEqual([]);
  expect([own.endpoint.received.length, other.endpoint.received.length]).toEqual([1, 0]);
});

it('refuses a wrong URL, an address that is not listed, and an eleventh webhook', async () => {
  const { sender, endpoint, hooks } = await setUp();
  const wrong = [
    undefined,
    7,
    '',
    'localhost/hook',
    'ftp://127.0.0.1/',
    'http://[::1',
    endpoint.url.padEnd(2001, 'x'),
  ];
  for (const url of wrong) {
    const { status, body } = await sender.call('/api/senders/webhooks', { url });
    expect([status, body.error]).toEqual([400, 'invalid_url']);
  }
  await expect(hooks.add('http://127.0.0.2/')).rejects.toMatchObject({
    status: 400,
    code: 'webhook_address_not_allowed',
  });
  for (let count = 1; count < 10; count++) await hooks.add(` ${endpoint.url}\n`);
  await expect(hooks.add(endpoint.url)).rejects.toMatchObject({ code: 'too_many_webhooks' });
});

it('stores no URL or secret in plain, and loses both at a removal or an erasure', async () => {
  const { sender, endpoint, hooks } = await setUp();
  const removed = await addEndpoint(server, sender.token);
  await hooks.test(endpoint.id);
  const rows = await server.sql(
    'SELECT e::text FROM events e UNION ALL SELECT d::text FROM webhook_deliveries d',
  );
  for (const text of ['private-part', endpoint.secret.slice(6)]) {
    expect(JSON.stringify(rows) + server.run.stdout + server.run.stderr).not.toContain(text);
  }
  await hooks.remove(removed.id);
  const { stdout } = await freesign(['erase', sender.email, '--yes'], server.settings);
  expect(stdout).toContain(endpoint.url);
  expect(stdout).not.toContain(removed.url);
  const keys = 'SELECT wrapped FROM data_keys WHERE stream = ANY($1)';
  expect(await server.sql(keys, [[endpoint.id, removed.id]])).toEqual([
    { wrapped: null },
    { wrapped: null },
  ]);
});

it('sends each once with two processes, and none again after a rebuild', async () => {
  const second = await startServer({ ...server.settings, DATABASE_URL: server.databaseUrl() });
  const { sender, endpoint, hooks } = await setUp();
  await Promise.all(Array.from({ length: 12 }, () => cancelOne(sender)));
  const before = await settled(hooks, endpoint, 12);
  expect((await freesign(['rebuild'], server.settings)).status).toBe(0);
  // As after an import, which reads all events anew.
  await server.sql("DELETE FROM checkpoints WHERE name = 'webhooks'");
  await cancelOne(sender);
  expect((await settled(hooks, endpoint, 13)).slice(1)).toEqual(before);
  expect(idsAt(endpoint)).toHaveLength(13);
  expect(new Set(idsAt(endpoint)).size).toBe(13);
  await second.stop();
  expect(await freesign(['audit', '--all'], server.settings)).toMatchObject({ status: 0 });
});

it('delivers what a killed server owed, and what a backup holds', async () => {
  const { sender, endpoint, hooks } = await setUp(503);
  const failed = await cancelOne(sender);
  await eventually(
    async () => (await hooks.deliveries(endpoint.id)).deliveries[0]?.response_status,
  );
  await server.stop('SIGKILL');
  endpoint.status = 200;
  const backup = join(newFolder(), 'backup');
  expect(await freesign(['backup', backup], server.settings)).toMatchObject({ status: 0 });
  const restored = { ...server.settings, DATA_DIR: newFolder() };
  expect(await freesign(['restore', backup], restored)).toMatchObject({ status: 0 });

  for (const settings of [server.settings, restored]) {
    const count = endpoint.received.length;
    const next = await startServer(settings);
    const [delivery] = await settled(webhooksOf(next, sender.token), endpoint, 1);
    expect(delivery).toMatchObject({ request_id: failed, status: 'delivered' });
    expect(idsAt(endpoint).slice(count)).toEqual([delivery.id]);
    await next.stop();
  }
  expect(new Set(endpoint.payloads().map((each) => JSON.stringify(each))).size).toBe(1);
});
