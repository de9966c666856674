import { setTimeout as sleep } from 'node:timers/promises';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { newSender } from '../../../../../test/support/requests.ts';
import { eventually, newAddress, startServer } from '../../../../../test/support/server.ts';
import { startSmtp } from '../../../../../test/support/smtp.ts';

it('reports a failed send, lets it be retried at once, and then makes the signer wait', async () => {
  const smtp = await startSmtp();
  const server = await startServer({ SMTP_URL: smtp.url, RATE_LIMITS: 'on' });
  const envelope = await Envelope.after('create', { ...server, codeFor: smtp.codeFor });
  smtp.isRefusing = true;
  expect(await outcome(envelope.otp())).toBe('502 mail_failed');
  smtp.isRefusing = false;
  expect(await outcome(envelope.otp())).toBe('200');
  const tooSoon = await envelope.otp();
  expect([await outcome(tooSoon), tooSoon.headers.get('retry-after')]).toEqual([
    '429 otp_cooldown',
    expect.stringMatching(/^\d+$/),
  ]);
  expect(await outcome(envelope.verify())).toBe('200');
  expect(server.run.stdout + server.run.stderr).not.toMatch(
    new RegExp(`${envelope.email}|\\b${envelope.code}\\b|${envelope.id}`),
  );
});

it('neither voids nor repeats a mail whose server hung up before it answered', async () => {
  const smtp = Object.assign(await startSmtp(), { hangsUp: true });
  const first = await startServer({ SMTP_URL: smtp.url });
  const sender = await newSender({ ...first, codeFor: smtp.codeFor });
  const { path, recipients } = await sender.ask(1);
  await eventually(() => first.run.stderr.includes('A mail was not sent'));
  smtp.hangsUp = false;
  // Any other failure is tried again after a second.
  await sleep(2000);
  const copies = () => smtp.mails.filter((mail) => mail.recipients.includes(recipients[0].email));
  expect(copies()).toHaveLength(1);
  expect((await sender.call(path)).body.recipients[0].mail).toBe('queued');

  await first.sql("DELETE FROM rate_limits WHERE bucket LIKE 'mail-unconfirmed:%'");
  await eventually(() => copies().length === 2);
  expect(new Set(copies().map(({ raw }) => /^Message-ID:\s+(.+)/im.exec(raw)[1])).size).toBe(1);
});

it('limits codes by address and by IP, whatever a forwarded header claims', async () => {
  const server = await startServer({ RATE_LIMITS: 'on', OTP_COOLDOWN_SECONDS: '0' });
  const envelope = await Envelope.after('create', server);
  const sent = async (addresses) => {
    const outcomes = await Promise.all(
      addresses.map((email, i) =>
        outcome(
          envelope.post(
            'otp',
            { email },
            { ...envelope.headers('otp.request'), 'x-forwarded-for': `192.0.2.${i}` },
          ),
        ),
      ),
    );
    expect(new Set(outcomes)).toEqual(new Set(['200', '429 otp_rate_limited']));
    return outcomes.filter((each) => each === '200').length;
  };
  expect(await sent(Array(8).fill(envelope.email))).toBe(5);
  expect(await sent(Array.from({ length: 40 }, newAddress))).toBe(25);
});

it('lets codes and envelopes expire, but not a signature that was given', async () => {
  const server = await startServer({ OTP_TTL_SECONDS: '2', ENVELOPE_TTL_SECONDS: '2' });
  const [signed, waiting] = [
    await Envelope.after('sign', server),
    await Envelope.after('otp', server),
  ];
  await sleep(2100);
  expect(await outcome(waiting.verify())).toBe('400 otp_expired');
  expect(await outcome(waiting.otp())).toBe('410 envelope_expired');
  expect((await server.get(`/api/receipts/${waiting.id}`)).envelope.status).toBe('expired');
  for (const step of ['verify', 'seal', 'finalize'])
    expect(await outcome(signed[step]())).toBe('200');
});
