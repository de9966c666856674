import { Api } from '@freesign/client';
import { expectCause, shownIn, thrownBy } from '../../../../test/support/error-texts.ts';
import { newAddress, useServer } from '../../../../test/support/server.ts';

const server = useServer({ RATE_LIMITS: 'on', OTP_COOLDOWN_SECONDS: '60' });
const post = (path, body, bearer?) => new Api(server.url).call('POST', path, { body, bearer });

it("carries a refusal's cause from the server to each language", async () => {
  const email = newAddress();
  const { challenge_id } = await post('/api/senders/otp', { email });
  const tooSoon = await thrownBy(() => post('/api/senders/otp', { email }));
  expectCause(tooSoon, tooSoon.answer.retry_after_seconds);
  expect(shownIn('de', tooSoon)).toMatch(/gerade ein Code gesendet.* in \d+ Sekunden erneut/);

  const code = await server.codeFor(email);
  const verify = (otp_code) => post('/api/senders/otp/verify', { challenge_id, email, otp_code });
  const wrong = await thrownBy(() => verify(code === '000000' ? '000001' : '000000'));
  expect(wrong.answer).toEqual({
    error: 'otp_mismatch',
    message: 'That is not the code that was mailed. You have 4 tries left.',
    params: { reason: 'tries', left: 4 },
  });
  expect(shownIn('pl', wrong)).toBe('To nie jest kod z e-maila. Zostały 4 próby.');

  const { token } = await verify(code);
  expectCause(
    await thrownBy(() => post('/api/senders/keys', { name: 'x'.repeat(101) }, token)),
    100,
  );
  const request = {
    title: 'Lease',
    sender_name: 'Ada',
    document_sha256: 'a'.repeat(64),
    recipients: [{ name: 'Bo', email: newAddress(), fields: [] }],
    message: 'x'.repeat(2001),
  };
  expectCause(await thrownBy(() => post('/api/requests', request, token)), 2000);
});

it("takes only plain values from a server's parameters", async () => {
  const params = { reason: 'named', name: 'A\u202eB', findings: [{ code: 'made_up' }] };
  const fetch = () =>
    Promise.resolve(
      Response.json({ error: 'turn_held', message: 'Wait.', params }, { status: 409 }),
    );
  const error = await thrownBy(() => new Api(server.url, { fetch }).call('GET', '/'));
  expect(error.params).toEqual({ reason: 'named', name: 'A\ufffdB' });
});
