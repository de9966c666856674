import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { startServer } from '../../../../../test/support/server.ts';
import { startService } from '../../../../../test/support/stand-ins.ts';

it('mails a code only on a plain yes, for any address', async () => {
  const cloudflare = await startService();
  const server = await startServer({
    TURNSTILE_SITE_KEY: 'site',
    TURNSTILE_SECRET_KEY: 'secret',
    TURNSTILE_VERIFY_URL: cloudflare.url,
    TRUST_PROXY: 'loopback',
  });
  const extraHeaders = {
    'x-forwarded-for': '192.0.2.7',
    'cf-connecting-ip': '192.0.2.7',
    'cf-ipcountry': 'PL',
    'cf-ipcity': Buffer.from('Łódź').toString('latin1'),
    'cf-ray': 'abc-WAW',
  };
  const envelope = await Envelope.after('create', server, {
    email: 'test@smoke.free-sign.com',
    extraHeaders,
  });
  expect(await outcome(envelope.otp())).toBe('403 turnstile_required');
  const cases = [
    [{ success: false, 'error-codes': ['timeout-or-duplicate'] }, '403 turnstile_failed'],
    [{ success: true, hostname: 'other.example' }, '403 turnstile_failed'],
    ...[
      { success: 'true' },
      { success: false, 'error-codes': ['internal-error'] },
      '<html>',
      500,
      404,
      'hang',
    ].map((answer) => [answer, '503 turnstile_unavailable']),
  ];
  for (const [answer, expected] of cases) {
    cloudflare.answer = () => answer;
    expect(await outcome(envelope.otp({ turnstile_token: 'token' }))).toBe(expected);
  }
  expect(server.mails()).toEqual([]);

  cloudflare.answer = (_, body) => ({
    success: body.toString() === '{"secret":"secret","response":"token","remoteip":"192.0.2.7"}',
    hostname: 'localhost',
  });
  expect(await outcome(envelope.otp({ turnstile_token: 'token' }))).toBe('200');
  await envelope.verify();
  expect((await envelope.sign()).body.request_fingerprint).toMatchObject({
    ip: '192.0.2.7',
    cf_connecting_ip: '192.0.2.7',
    cf: { country: 'PL', city: 'Łódź', colo: 'WAW' },
  });
});
