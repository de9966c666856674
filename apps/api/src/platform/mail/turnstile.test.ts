import { saved } from '../../../../../test/support/files.ts';
import { simplePdf } from '../../../../../test/support/pdfs.ts';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { newSender, withKey } from '../../../../../test/support/requests.ts';
import { eventually, freesign, newAddress, useServer } from '../../../../../test/support/server.ts';
import { signWithCommand } from '../../../../../test/support/signing.ts';
import { startService } from '../../../../../test/support/stand-ins.ts';
import { Settings } from '../settings/settings.ts';
import { probeTurnstile } from './probe-turnstile.ts';

let cloudflare;
const server = useServer(async () => {
  cloudflare = await startService();
  return {
    TURNSTILE_SITE_KEY: 'site',
    TURNSTILE_SECRET_KEY: 'hush-hush',
    TURNSTILE_VERIFY_URL: cloudflare.url,
    TRUST_PROXY: 'loopback',
    RATE_LIMITS: 'on',
    OTP_COOLDOWN_SECONDS: '0',
    MAILS_PER_PAIR: '1',
  };
});
const refusal = (reason) =>
  Response.json({ success: false, 'error-codes': [reason] }, { status: 400 });

it('mails a code only on a plain yes, for any address', async () => {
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
    [refusal('invalid-input-response'), '403 turnstile_failed'],
    [{ success: true, hostname: 'other.example' }, '403 turnstile_failed'],
    ...[
      { success: 'true' },
      { success: false, 'error-codes': ['internal-error'] },
      refusal('bad-request'),
      Response.json({ success: true }, { status: 400 }),
      'null',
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
    success: body.toString() === '{"secret":"hush-hush","response":"token","remoteip":"192.0.2.7"}',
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

it("takes a bad secret for the operator's fault, and gives them the reason", async () => {
  cloudflare.answer = () => refusal('invalid-input-secret');
  const envelope = await Envelope.after('create', server);
  expect((await envelope.otp({ turnstile_token: 'token' })).body).toMatchObject({
    error: 'turnstile_unavailable',
    message: expect.stringContaining('not your doing'),
  });
  const settings = new Settings(server.settings);
  const [{ says, remedy, ...finding }] = await probeTurnstile(settings);
  expect(finding).toMatchObject({ state: 'fail', setting: 'TURNSTILE_SECRET_KEY' });
  expect(says).toContain('HTTP 400, invalid-input-secret');
  await eventually(() => server.run.stderr.includes(`${says} ${remedy}`));

  cloudflare.answer = () => refusal('invalid-input-response');
  expect(await probeTurnstile(settings)).toMatchObject([{ state: 'ok' }]);
  cloudflare.answer = () => ({ success: true });
  expect(await probeTurnstile(settings)).toMatchObject([{ state: 'fail' }]);
  expect(await probeTurnstile(new Settings({}))).toEqual([]);
});

it("lets an API key pass for signing, within its owner's quota", async () => {
  cloudflare.answer = () => ({ success: true });
  const request = (path, { body, ...rest }) =>
    server.request(path, {
      ...rest,
      body: path === '/api/senders/otp' ? { ...body, turnstile_token: 'token' } : body,
    });
  const sender = await newSender({ ...server, request });
  const program = await withKey(server, sender);
  cloudflare.calls.length = 0;

  const [pdf, email] = [saved(simplePdf()), newAddress()];
  const person = ['--name', 'Ada', '--email', email, '--accept-consent', '--server', server.url];
  expect((await freesign(['sign', pdf, ...person])).stderr).toContain('FREESIGN_API_KEY');
  const settings = { FREESIGN_API_KEY: program.token };
  expect(await signWithCommand(server, pdf, [], { email, settings })).toMatchObject({ status: 0 });

  const askWith = async (token, address = newAddress()) => {
    const extraHeaders = { authorization: `Bearer ${token}` };
    return outcome(
      (await Envelope.after('create', server, { email: address, extraHeaders })).otp(),
    );
  };
  expect(await askWith(program.token, email)).toBe('429 rate_limited');
  expect(await askWith(program.token)).toBe('200');
  expect(await askWith(sender.token)).toBe('403 turnstile_required');
  await sender.call(`/api/senders/keys/${program.keyId}`, undefined, 'DELETE');
  expect(await askWith(program.token)).toBe('401 unauthorized');
  expect(cloudflare.calls).toEqual([]);
});
