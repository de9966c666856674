import { setTimeout as sleep } from 'node:timers/promises';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { newSender, takeTurn, tokenFor } from '../../../../../test/support/requests.ts';
import { eventually, newAddress, useServer } from '../../../../../test/support/server.ts';
import { startService } from '../../../../../test/support/stand-ins.ts';

const server = useServer(async () => {
  const cloudflare = await startService();
  cloudflare.answer = () => ({ success: true });
  return {
    RATE_LIMITS: 'on',
    OTP_COOLDOWN_SECONDS: '0',
    TRUST_PROXY: 'loopback',
    MAILS_PER_SENDER: '4',
    MAILS_PER_IP: '6',
    MAILS_PER_PAIR: '3',
    SENDER_LIMITS: 'hr@example.com MAILS_PER_SENDER=9 FILES_QUOTA_MB=5000',
    TURNSTILE_SITE_KEY: 'site',
    TURNSTILE_SECRET_KEY: 'secret',
    TURNSTILE_VERIFY_URL: cloudflare.url,
  };
});

/** The server as a person on one network sees it, who passes Turnstile as a sender. */
const from = (ip) => ({
  ...server,
  request: (path, { body, headers } = {}) =>
    server.request(path, {
      body: path === '/api/senders/otp' ? { ...body, turnstile_token: 'token' } : body,
      headers: { ...headers, 'x-forwarded-for': ip },
    }),
});
const to = (email) => ({ recipients: [{ name: 'A', email, fields: [] }] });
const mailsTo = (start) => server.mails().filter((mail) => mail.to.startsWith(start));

it('counts a mailbox once whatever its tag, and cancellations too, but never refuses one', async () => {
  const [one, two] = [
    await newSender(from('192.0.2.1'), 'm+1@example.com'),
    await newSender(from('192.0.2.2'), 'm+2@example.com'),
  ];
  const requests = [await one.ask(1), await one.ask(1), await one.ask(1)];
  for (const { path, recipients } of requests) {
    await tokenFor(server, recipients[0]);
    expect(await outcome(one.call(`${path}/cancel`, {}))).toBe('200');
  }
  const refused = await two.ask(1);
  expect([refused.status, refused.body.message]).toEqual([
    429,
    'A sender can have at most 4 mails sent in a day. Try again in 24 hours.',
  ]);
  expect(await outcome((await newSender(from('192.0.2.3'))).ask(5))).toBe('429 rate_limited');
});

it('counts the senders of one network together', async () => {
  expect(await outcome((await newSender(from('2001:db8::1'))).ask(4))).toBe('200');
  const second = await newSender(from('2001:db8::2'));
  expect(await outcome(second.ask(3))).toBe('429 rate_limited');
  expect(await outcome(second.ask(2))).toBe('200');
});

it("raises one sender's limits, leaves their network's alone, and tells each what is left", async () => {
  const raised = await newSender(from('192.0.2.9'), 'hr+june@example.com');
  const colleague = await newSender(from('192.0.2.9'));
  const leftFor = async ({ call }) => (await call('/api/senders/limits')).body;
  const [before, usual] = [await leftFor(raised), await leftFor(colleague)];
  expect(before).toMatchObject({ email: 'hr+june@example.com', invitations_left: 9 });
  expect([before, usual].map(({ bytes_left }) => Math.round(bytes_left / 1e9))).toEqual([5, 2]);

  expect(await outcome(raised.ask(8))).toBe('200');
  expect(await outcome(raised.ask(2))).toBe('429 rate_limited');
  await raised.call('/api/uploads', { size: 100_000 });
  expect(await leftFor(raised)).toMatchObject({
    invitations_left: 1,
    bytes_left: before.bytes_left - 100_000,
  });
  expect(await leftFor(colleague)).toEqual({ ...usual, invitations_left: 4 });
  expect(await outcome(server.request('/api/senders/limits'))).toBe('401 unauthorized');
});

it('holds back, and keeps, what one mailbox would send another past its quota', async () => {
  const sender = await newSender(from('192.0.2.4'));
  for (const tag of [1, 2, 3]) await sender.ask(1, to(`victim+${tag}@example.com`));
  await eventually(() => mailsTo('victim').length === 3);
  const { path } = await sender.ask(1, to('victim@example.com'));
  const other = await newSender(from('192.0.2.5'));
  await other.ask(1, to('victim+other@example.com'));
  await server.nextMail('victim+other@example.com');
  await sleep(700);
  expect(mailsTo('victim')).toHaveLength(4);
  expect((await sender.call(path)).body.recipients[0].mail).toBe('queued');
});

it("takes a request's link in Turnstile's place, and counts its codes against the sender", async () => {
  const sender = await newSender(from('192.0.2.6'));
  const [recipient] = (await sender.ask(1)).recipients;
  const envelope = await takeTurn(server, await tokenFor(server, recipient), ['otp', 'otp']);
  expect(mailsTo(recipient.email).at(-1).text).toContain(`the document that ${sender.email} sent`);
  expect(await outcome(envelope.otp())).toBe('429 rate_limited');
  const alone = await Envelope.after('create', server, { email: recipient.email });
  expect(await outcome(alone.otp())).toBe('403 turnstile_required');
});

it('gives a signing code to someone whose sender codes are used up', async () => {
  const email = newAddress();
  const outcomes = [];
  for (let i = 0; i < 6; i++) {
    outcomes.push(
      await outcome(from('192.0.2.7').request('/api/senders/otp', { body: { email } })),
    );
  }
  expect(outcomes).toEqual([...Array(5).fill('200'), '429 otp_rate_limited']);
  const envelope = await Envelope.after('create', server, { email });
  expect(await outcome(envelope.otp({ turnstile_token: 'token' }))).toBe('200');
});
