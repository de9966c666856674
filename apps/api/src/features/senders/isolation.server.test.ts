// A new route that takes a Bearer token fails here until it is in one of the tables.
import { CarriedTurn } from '../../../../../test/support/carried-turns.ts';
import { outcome, randomHash } from '../../../../../test/support/protocol.ts';
import { newSender, withKey } from '../../../../../test/support/requests.ts';
import { eventually, useServer } from '../../../../../test/support/server.ts';
import { startService } from '../../../../../test/support/stand-ins.ts';
import { carry, ciphertext, upload } from '../../../../../test/support/uploads.ts';

const server = useServer({ WEBHOOK_ALLOW: 'loopback' });
const REQUEST = '/api/requests/{request_id}';
const HOOK = '/api/senders/webhooks/{webhook_id}';

/** These name something of the owner's, and answer as if it were not there. */
const REFUSED = {
  [`GET ${REQUEST}`]: 'request_not_found',
  [`GET ${REQUEST}/audit`]: 'request_not_found',
  [`GET ${REQUEST}/documents/receipt`]: 'request_not_found',
  [`GET ${REQUEST}/documents/bundle`]: 'request_not_found',
  [`POST ${REQUEST}/remind`]: 'request_not_found',
  [`POST ${REQUEST}/cancel`]: 'request_not_found',
  [`POST ${REQUEST}/recipients/{position}/address`]: 'request_not_found',
  [`POST ${REQUEST}/recipients/{position}/redo`]: 'request_not_found',
  [`POST ${REQUEST}/replace-link`]: 'request_not_found',
  [`POST ${REQUEST}/delete-files`]: 'request_not_found',
  [`POST ${REQUEST}/confirm`]: 'request_not_found',
  [`POST ${REQUEST}/dispute`]: 'request_not_found',
  'GET /api/envelopes/{envelope_id}/documents/receipt': 'request_not_found',
  'POST /api/requests': 'upload_not_found',
  'DELETE /api/senders/keys/{id}': 'key_not_found',
  [`DELETE ${HOOK}`]: 'webhook_not_found',
  [`GET ${HOOK}/deliveries`]: 'webhook_not_found',
  [`POST ${HOOK}/test`]: 'webhook_not_found',
  [`POST ${HOOK}/deliveries/{delivery_id}/resend`]: 'webhook_not_found',
};

/** These concern only their caller. Logging out comes last. */
const OWN = [
  'GET /api/requests',
  'POST /api/uploads',
  'GET /api/senders/keys',
  'POST /api/senders/keys',
  'GET /api/senders/limits',
  'GET /api/senders/webhooks',
  'POST /api/senders/webhooks',
  'POST /api/senders/logout',
];

/** These take a passkey owner's token, and no sender's. */
const NOT_FOR_SENDERS = ['GET /api/passkeys', 'POST /api/passkeys/remove'];

let owner, ids, body, endpoint, before;

/** All that the owner can see. */
async function holdings() {
  const paths = ['/api/requests', `${REQUEST}/audit`, '/api/senders/keys', '/api/senders/webhooks'];
  const answers = [...paths, `${HOOK}/deliveries`].map((path) => call(owner, `GET ${path}`));
  return (await Promise.all(answers)).map((answer) => [answer.status, answer.body]);
}

function call(sender, route) {
  const [method, template] = route.split(' ');
  const path = template.replace(/\{(\w+)\}/g, (_, name) => ids[name]);
  return sender.call(path, method === 'POST' ? body : undefined, method);
}

beforeAll(async () => {
  owner = await newSender(server);
  const { keyId } = await withKey(server, owner, "The owner's key");
  const request = await carry(owner, await upload([server], owner, ciphertext(500)));
  const { finalHash } = await (await CarriedTurn.of(server, request, 1)).finish();
  const { request_id } = request;
  await eventually(async () => {
    const { status } = (await owner.call('/api/requests')).body.requests[0];
    return (
      status === 'completed' && /^freesign_mail_backlog 0$/m.test(await server.get('/metrics'))
    );
  });
  endpoint = await startService(() => 204);
  const hook = (await owner.call('/api/senders/webhooks', { url: `${endpoint.url}/owner` })).body;
  const delivery = (await owner.call(`/api/senders/webhooks/${hook.id}/test`, {})).body;
  ids = {
    request_id,
    envelope_id: request_id,
    position: 1,
    id: keyId,
    webhook_id: hook.id,
    delivery_id: delivery.id,
  };
  // Unknown members are dropped, so one body is right for every route.
  body = {
    ...{ email: 'other@example.com', final_pdf_sha256: finalHash, position: 1, reason: 'Wrong.' },
    ...{ name: 'Mine', size: 500, url: `${endpoint.url}/stranger` },
    ...{ title: 'Lease', sender_name: 'Me', document_sha256: randomHash() },
    recipients: [{ name: 'Ada', email: 'ada@example.com', fields: [] }],
    file: { upload_id: await upload([server], owner, ciphertext(500)) },
  };
  before = await holdings();
  expect(before.map(([status]) => status)).toEqual([200, 200, 200, 200, 200]);
});

it('knows every route that takes a Bearer token', async () => {
  const { paths } = await server.get('/openapi.json');
  const guarded = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods)
      .filter((method) => methods[method].security)
      .map((method) => `${method.toUpperCase()} ${path}`),
  );
  expect(guarded.sort()).toEqual([...Object.keys(REFUSED), ...OWN, ...NOT_FOR_SENDERS].sort());
});

describe.each(['token', 'API key'])("another sender's %s", (credential) => {
  let stranger;
  beforeAll(async () => {
    // As near as another address can be: it shares the owner's mailbox, and so their quotas.
    stranger = await newSender(server, owner.email.replace('@', `+${credential.length}@`));
    if (credential === 'API key') stranger = await withKey(server, stranger);
  });

  it.each(Object.entries(REFUSED))('gets from %s only %s', async (route, code) => {
    expect(await outcome(call(stranger, route))).toBe(`404 ${code}`);
  });

  it.each(NOT_FOR_SENDERS)('is not taken by %s', async (route) => {
    expect(await outcome(call(stranger, route))).toBe('401 unauthorized');
  });

  it.each(OWN)("sees nothing of the owner's in %s", async (route) => {
    const answer = await call(stranger, route);
    const needsLogin = credential === 'API key' && route === 'POST /api/senders/keys';
    expect(answer.status).toBe(needsLogin ? 403 : 200);
    for (const text of [owner.email, ids.request_id, ids.id, ids.webhook_id, '/owner']) {
      expect(answer.bytes.toString()).not.toContain(text);
    }
  });

  it('has changed nothing', async () => {
    expect(await holdings()).toEqual(before);
    expect(endpoint.calls).toEqual(['/owner']);
  });
});

it("sends the owner's events to no other sender's webhook", async () => {
  expect(await outcome(call(owner, `POST ${REQUEST}/confirm`))).toBe('200');
  await eventually(() => endpoint.calls.length > 1);
  expect(endpoint.calls).toEqual(['/owner', '/owner']);
});
