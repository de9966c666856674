import { SettingsReader } from '../settings/reader.ts';
import { withoutSecrets } from './without-secrets.ts';

const shown = (text, environment) =>
  withoutSecrets(text, { read: new SettingsReader(environment) });

it.each([
  [{ SMTP_URL: 'smtp://ada:p%40ss%2Fword@host' }, 'p%40ss%2Fword or p@ss/word'],
  [{ DATABASE_URL: 'postgres://ada:un/enc#oded%@host/db' }, 'un/enc#oded% or un/enc#oded%'],
  [{ DATABASE_URL: 'postgres://host/db?password=first&sslpassword=second' }, 'first or second'],
  [{ TSA_URL: 'https://a:first@one, https://b:second@other' }, 'first or second'],
  [{ WITNESSES: 'w+1+A@https://a:first@one,v+2+B@https://b:second@other' }, 'first or second'],
  [{ TSA_URL: 'https://ada:secret@host' }, `${btoa('ada:secret')} or secret`],
  [{ OIDC_CLIENT_SECRET: 'a (b)+', SEAL_KEY_PASSWORD: 'a' }, 'a (b)+ or a'],
])('hides the secrets of %j', (environment, text) => {
  expect(shown(text, environment)).toBe('[hidden] or [hidden]');
});

it('hides the login of any address, and leaves other words whole', () => {
  expect(shown('We see https://token@host/x refuse ada@host', { SEAL_KEY_PASSWORD: 'e' })).toBe(
    'We see https://[hidden]@host/x refuse ada@host',
  );
});
