import fc from 'fast-check';
import { WitnessSettings } from '../../features/witnessing/witness-settings.ts';
import { readFileSettings } from '../files/file-settings.ts';
import { Settings } from './settings.ts';
import { withEncodedLogin } from './url-login.ts';

const VKEY = 'PeterNeumann+c74f20a3+ARpc2QcUPDhMQegwxbzhKqiBfsVkmqq/LDE4izWy10TW';

function loginOf(url) {
  const { username, password, host } = new URL(url);
  return [decodeURIComponent(username), decodeURIComponent(password), host];
}

describe.each([
  ['DATABASE_URL', 'postgres', (settings) => settings.databaseUrl],
  ['SMTP_URL', 'smtps', (settings) => settings.smtpUrl],
  ['EVENTSTORE_URL', 'esdb', (settings) => settings.eventStoreUrl],
  ['TSA_URL', 'https', (settings) => settings.serviceUrl('TSA_URL')],
  ['OTS_CALENDARS', 'https', (settings) => settings.serviceUrls('OTS_CALENDARS')[0]],
])('%s', (name, scheme, urlOf) => {
  const read = (password) =>
    urlOf(new Settings({ [name]: `${scheme}://me@example.com:${password}@host.example:81/a` }));

  it.each(['100%', 'a%z', 'a/b', 'a#b', 'a?b', 'a@b', 'a:b', 'a b\\ü'])('takes %s', (password) =>
    expect(loginOf(read(password))).toEqual(['me@example.com', password, 'host.example:81']),
  );

  it.each(['12/hunter', '12#hunter', 'a@b/hunter', 'hunter%40%z', 'hunter%ff'])(
    'stops at %s, which has two readings',
    (password) =>
      expect(() => read(password)).toThrow(new RegExp(`^${name} (?!.*hunter).*Percent-encode`)),
  );
});

it("reads a bucket's and a witness's login in the same way", () => {
  const bucket = (secret) =>
    readFileSettings(new Settings({ FILES_URL: `https://k:${secret}@s3.example/b` })).store.bucket;
  expect(bucket('a/b#c%').secretAccessKey).toBe('a/b#c%');
  const WITNESSES = `${VKEY}@https://me:12/b@witness.example`;
  expect(() => new WitnessSettings(new Settings({ WITNESSES }))).toThrow('Percent-encode');
});

it('says to encode a comma in a list, and a # in a query', () => {
  const settings = new Settings({ OTS_CALENDARS: 'https://me:a,b@host.example' });
  expect(() => settings.serviceUrls('OTS_CALENDARS')).toThrow('%2C');
  expect(() => new Settings({ DATABASE_URL: 'postgres://host/db?password=a#b' })).toThrow('%23');
});

it.each([
  'postgres://host:5432/db?user=me@example.com&password=a@b',
  'postgres://me:a%2Fb@[::1]:5432/db?application_name=a@b',
  'esdb://me:secret@one:2113,two:2113?connectionName=a@b',
  'https://host.example/@me/lists',
])('leaves %s as it is', (url) => expect(withEncodedLogin(url)).toBe(url));

it('never reads another password or host than was meant', () => {
  const passwords = fc.string({ unit: fc.constantFrom(...'%/#@?:,\\ [z1'), minLength: 1 });
  fc.assert(
    fc.property(passwords, (password) => {
      const read = (text) => withEncodedLogin(`https://me:${text}@host.example/a?b=c`);
      const meant = ['me', password, 'host.example'];
      expect(loginOf(read(encodeURIComponent(password)))).toEqual(meant);
      const isEscape = password.includes('%11');
      if (!isEscape && read(password)) expect(loginOf(read(password))).toEqual(meant);
    }),
    { numRuns: 2000 },
  );
});
