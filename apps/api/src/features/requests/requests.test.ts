import { checkBundle } from '@freesign/verifier';
import { connectAgent } from '../../../../../test/support/agent.ts';
import { newKey, outcome, randomHash } from '../../../../../test/support/protocol.ts';
import { field, newSender, takeTurn, tokenFor } from '../../../../../test/support/requests.ts';
import {
  eventually,
  newAddress,
  startServer,
  useServer,
} from '../../../../../test/support/server.ts';
import { startSmtp } from '../../../../../test/support/smtp.ts';

const server = useServer();
let sender;
beforeAll(async () => (sender = await newSender(server)));

const begin = (token, document_sha256) =>
  server.request(`/api/sign/${token}/envelopes`, {
    body: { document_sha256, session_pubkey_jwk: newKey().jwk },
  });
const statusOf = async ({ path }) => (await sender.call(path)).body;

it('invites in turn, takes only the right file and address, and ends in one receipt', async () => {
  const request = await sender.ask(2);
  const [first, second] = request.recipients;
  const token = await tokenFor(server, first);
  const eventCount = async () =>
    (await sender.call(`${request.path}/audit`)).body.chain.event_count;
  await eventually(async () => (await eventCount()) === 3);
  for (const path of [`/sign/${token}`, `/api/sign/${token}`])
    expect((await server.request(path)).status).toBe(200);
  expect([await eventCount(), server.mails().some(({ to }) => to === second.email)]).toEqual([
    3,
    false,
  ]);

  expect(
    await outcome((await takeTurn(server, token, [])).post('otp', { email: newAddress() })),
  ).toBe('403 not_the_invited_address');
  const one = await takeTurn(server, token);
  expect(await statusOf(request)).toMatchObject({ status: 'pending', next_position: 2 });
  expect(await outcome(begin(token, one.finalHash))).toBe('409 already_signed');
  const next = await tokenFor(server, second);
  expect((await begin(next, one.hash)).body).toMatchObject({
    error: 'wrong_revision',
    message: expect.stringContaining('This is the version before the first signature'),
  });
  const two = await takeTurn(server, next);

  const { status, verification_url } = await statusOf(request);
  expect(status).toBe('completed');
  for (const { email } of [sender, first, second]) {
    const { text } = await server.nextMail(email, /Everyone has signed/);
    expect(text).toMatch(new RegExp(`${two.finalHash}[^]*${verification_url}`));
    const { credentialSubject } = await server.get(/\/api\/sign\S+receipt/.exec(text)[0]);
    expect(credentialSubject).toMatchObject({
      sender: { email: sender.email },
      signers: [{ email: first.email }, { email: second.email }],
    });
  }
  expect((await server.get(`/api${new URL(verification_url).pathname}`)).signers).toHaveLength(2);
  const bundle = (await sender.call(`${request.path}/documents/bundle`)).body;
  expect(Object.values(await checkBundle(bundle, {})).map(({ state }) => state)).toEqual([
    'ok',
    'ok',
    'ok',
  ]);
  expect(
    JSON.stringify([
      await server.sql('SELECT * FROM events'),
      await server.sql('SELECT * FROM requests'),
    ]),
  ).not.toMatch(/@example\.com/);

  const stranger = await newSender(server);
  for (const path of [
    request.path,
    `${request.path}/documents/receipt`,
    `/api/envelopes/${one.id}/documents/receipt`,
  ]) {
    expect([
      await outcome(sender.call(path)),
      await outcome(stranger.call(path)),
      await outcome(server.request(path)),
    ]).toEqual(['200', '404 request_not_found', '401 unauthorized']);
  }
  expect([
    (await stranger.call('/api/requests')).body.requests,
    await outcome(stranger.call(`${request.path}/cancel`, {})),
  ]).toEqual([[], '404 request_not_found']);
  const agent = await connectAgent(server);
  const tokens = [
    sender.token,
    token,
    stranger.token,
    await tokenFor(server, (await stranger.ask(1)).recipients[0]),
    `${sender.token}x`,
  ];
  const statuses = await Promise.all(
    tokens.map(
      async (each) =>
        (await agent.use('get_request_status', { request_id: request.request_id, token: each }))
          ?.status,
    ),
  );
  expect(statuses).toEqual(['completed', 'completed', undefined, undefined, undefined]);
});

it('reminds, corrects an address, and has a lost turn done again, even the last', async () => {
  const request = await sender.ask(2);
  const old = await tokenFor(server, request.recipients[0]);
  await sender.call(`${request.path}/remind`, {});
  expect(await tokenFor(server, request.recipients[0])).toBe(old);
  const [begun, email] = [await takeTurn(server, old, ['otp', 'verify']), newAddress()];
  await sender.call(`${request.path}/recipients/1/address`, { email });
  expect([await outcome(server.request(`/api/sign/${old}`)), await outcome(begun.sign())]).toEqual([
    '410 invitation_replaced',
    '409 not_your_turn',
  ]);

  const lost = await takeTurn(server, await tokenFor(server, { email }));
  const late = await takeTurn(server, await tokenFor(server, request.recipients[1]), [
    'otp',
    'verify',
    'sign',
    'seal',
  ]);
  await sender.call(`${request.path}/recipients/1/redo`, {});
  await late.finalize();
  expect((await statusOf(request)).next_position).toBe(1);
  await takeTurn(server, await tokenFor(server, { email }));
  const last = await tokenFor(server, request.recipients[1]);
  for (const { finalHash } of [lost, late])
    expect((await begin(last, finalHash)).body.message).toContain('withdrawn');
  await takeTurn(server, last);
  expect((await sender.call(`${request.path}/recipients/2/redo`, {})).body.status).toBe('pending');
  const { finalHash } = await takeTurn(server, last);
  expect(await statusOf(request)).toMatchObject({
    status: 'completed',
    final_pdf_sha256: finalHash,
  });

  await sender.call(`${request.path}/recipients/1/redo`, {});
  await eventually(() =>
    server
      .mails()
      .some(
        ({ to, text }) => to === request.recipients[1].email && text.includes('no longer counts'),
      ),
  );
  expect((await server.get(`/api/sign/${last}`)).recipient.turn_id).toBeNull();
  await sender.call(`${request.path}/cancel`, {});
  expect(
    (await server.get(`/api/sign/${last}/documents/receipt`)).credentialSubject.signedDocumentHash
      .value,
  ).toBe(finalHash);
  const bundle = (await sender.call(`${request.path}/documents/bundle`)).body;
  expect((await checkBundle(bundle, {})).audit.state).toBe('ok');
});

it('ends when it is declined or cancelled', async () => {
  const [declined, cancelled] = [await sender.ask(1), await sender.ask(1)];
  await server.request(`/api/sign/${await tokenFor(server, declined.recipients[0])}/decline`, {
    body: { reason: 'Too dear' },
  });
  expect(await statusOf(declined)).toMatchObject({
    status: 'declined',
    recipients: [{ decline_reason: 'Too dear' }],
  });
  await server.nextMail(sender.email, /declined[^]*> Reason: Too dear/);
  const begun = await takeTurn(server, await tokenFor(server, cancelled.recipients[0]), [
    'otp',
    'verify',
  ]);
  expect((await sender.call(`${cancelled.path}/cancel`, {})).body.status).toBe('cancelled');
  expect([
    await outcome(begun.sign()),
    await outcome(sender.call(`${cancelled.path}/remind`, {})),
  ]).toEqual(Array(2).fill('409 request_closed'));
});

it('makes up a turn that a crash left unrecorded', async () => {
  const request = await sender.ask(1);
  await server.sql(
    `ALTER TABLE events ADD CONSTRAINT stuck CHECK (body NOT LIKE '%"turn.signed"%') NOT VALID`,
  );
  await takeTurn(server, await tokenFor(server, request.recipients[0]));
  expect((await statusOf(request)).status).toBe('pending');
  await server.sql('ALTER TABLE events DROP CONSTRAINT stuck');
  await eventually(async () => (await statusOf(request)).status === 'completed');
});

it.each([
  ['invalid_title', { title: 'Lease\r\nBcc: other@example.com' }],
  ['invalid_recipients', { recipients: [] }],
  [
    'invalid_recipients',
    { recipients: Array(51).fill({ name: 'A', email: 'a@example.com', fields: [] }) },
  ],
  ...[
    [field('stamp', 0)],
    [field('text', 0.99)],
    [field('text', 0, 0)],
    Array(17).fill(field('text', 0)),
  ].map((fields) => [
    'invalid_fields',
    { recipients: [{ name: 'A', email: 'a@example.com', fields }] },
  ]),
])('refuses with %s (%#)', async (code, changes) =>
  expect(await outcome(sender.ask(1, changes))).toBe(`400 ${code}`),
);

it("locks a sender's code after five wrong tries", async () => {
  const email = newAddress();
  const { challenge_id } = (await server.request('/api/senders/otp', { body: { email } })).body;
  const code = await server.codeFor(email);
  const guess = (otp_code) =>
    outcome(server.request('/api/senders/otp/verify', { body: { challenge_id, email, otp_code } }));
  await Promise.all(
    Array.from({ length: 8 }, () => guess(code === '000000' ? '000001' : '000000')),
  );
  expect(await guess(code)).toBe('429 otp_locked');
});

it("keeps mail through a crash, keeps users' text out of headers, limits and expires", async () => {
  const smtp = await startSmtp();
  const first = await startServer({ SMTP_URL: smtp.url, RATE_LIMITS: 'on' });
  const own = await newSender({ ...first, codeFor: smtp.codeFor });
  Object.assign(smtp, { isRefusing: true, refusalCode: 550, refusal: '5.7.1 Relay access denied' });
  const [{ email }] = (
    await own.ask(1, { title: '<b>Löse</b>', sender_name: 'A <evil@example.com>, B' })
  ).recipients;
  await eventually(() => first.run.stderr.includes('A mail was not sent'));
  await first.stop('SIGKILL');
  smtp.isRefusing = false;
  const second = await startServer({ ...first.settings, REQUEST_TTL_SECONDS: '2' });
  const { recipients, raw } = await smtp.nextMail(email);
  expect([recipients, raw.split('\r\n\r\n')[0]]).toEqual([
    [email],
    expect.stringMatching(/^(?![^]*evil)[^]*Content-Type: multipart\/alternative/),
  ]);

  const other = await newSender({ ...second, codeFor: smtp.codeFor });
  const short = await other.ask(50);
  expect([
    await outcome(other.ask(50, { document_sha256: randomHash() })),
    await outcome(other.ask(1)),
  ]).toEqual(['200', '429 rate_limited']);
  await smtp.nextMail(other.email, /Expired/);
  expect((await other.call(short.path)).body.status).toBe('expired');
  expect(smtp.mails.filter((mail) => mail.recipients.includes(email))).toHaveLength(1);

  const third = await newSender({ ...second, codeFor: smtp.codeFor });
  Object.assign(smtp, { isRefusing: true, refusal: '5.1.1 No such user' });
  const { path } = await third.ask(1);
  await eventually(async () => (await third.call(path)).body.recipients[0].mail === 'refused');
});
