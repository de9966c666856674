import 'reflect-metadata';
import { jest } from '@jest/globals';
import { Secrets } from '../../platform/keys/secrets.ts';
import { SettingsReader } from '../../platform/settings/reader.ts';
import { Attempts } from './attempts.ts';
import { readSsoSettings } from './sso-settings.ts';
import { verifiedAddressOf } from './verified-address.ts';

const GOOD = { OIDC_ISSUER: 'https://login.example.com/staff', OIDC_CLIENT_ID: 'freesign' };
const read = (changes) => readSsoSettings(new SettingsReader({ ...GOOD, ...changes }));

it.each([
  ['OIDC_ISSUER', ''],
  ['OIDC_ISSUER', 'login.example.com'],
  ['OIDC_ISSUER', 'http://login.example.com'],
  ['OIDC_ISSUER', 'https://login.example.com/?tenant=1'],
  ['OIDC_CLIENT_ID', ''],
  ['OIDC_CLIENT_AUTH', 'jwt'],
  ['OIDC_NAME', 'x'.repeat(41)],
])('names %s when it is "%s"', (name, value) =>
  expect(() => read({ [name]: value })).toThrow(new RegExp(`^${name} must`)),
);

it("takes the discovery document's address for its issuer", () => {
  const { issuer } = read({ OIDC_ISSUER: `${GOOD.OIDC_ISSUER}/.well-known/openid-configuration` });
  expect(issuer.href).toBe(GOOD.OIDC_ISSUER);
});

it.each([
  { email_verified: true },
  { email_verified: 'true' },
  { xms_edov: true },
  { xms_edov: '1' },
])('believes an address with %j', (flag) =>
  expect(verifiedAddressOf({ email: 'Ada@Example.com', ...flag })).toBe('ada@example.com'),
);

it.each([
  { email_verified: 'false' },
  { email_verified: false, xms_edov: true },
  { email: ['kim@example.com'] },
  { email_verified: undefined, xms_edov: '0' },
  { email: 'kim' },
  { email: '\u212Aim@example.com' },
  { email: 'Eve <kim@example.com>' },
])('does not believe %j', (changes) => {
  const claims = { email: 'kim@example.com', email_verified: true, ...changes };
  expect(() => verifiedAddressOf(claims)).toThrow('verified email address');
});

it('believes Google only of Gmail and of Workspace accounts', () => {
  const fromGoogle = (email, hd) =>
    verifiedAddressOf({ email, email_verified: true, hd }, 'https://accounts.google.com');
  expect(fromGoogle('kim@gmail.com')).toBe('kim@gmail.com');
  expect(fromGoogle('kim@example.com', 'example.com')).toBe('kim@example.com');
  expect(() => fromGoogle('kim@example.com')).toThrow('verified email address');
});

it("opens an attempt for 15 minutes, and no other deployment's", () => {
  const attempts = new Attempts(new Secrets('aa'));
  const { attempt, encrypted } = attempts.begin();
  expect(attempts.open(encrypted)).toEqual(attempt);
  expect(() => new Attempts(new Secrets('bb')).open(encrypted)).toThrow('not begun');
  const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 15 * 60_000);
  expect(() => attempts.open(encrypted)).toThrow('15 minutes');
  clock.mockRestore();
});
