// Timestamp authorities, revocation lists and PKCS#12 files, all made by OpenSSL.
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { probeCalendars } from '../../apps/api/src/features/anchoring/probe-calendars.ts';
import { readOperatorKey } from '../../apps/api/src/features/sealing/operator-key.ts';
import { probeSealKey } from '../../apps/api/src/features/sealing/probe-seal-key.ts';
import { probeTimestamps } from '../../apps/api/src/features/sealing/probe-timestamps.ts';
import { currentOf } from '../../apps/api/src/features/sealing/revocation-lists.ts';
import { openTimestampAuthority } from '../../apps/api/src/features/sealing/timestamps.ts';
import { Metrics } from '../../apps/api/src/platform/observability/metrics.ts';
import { Settings } from '../../apps/api/src/platform/settings/settings.ts';
import { saved } from '../support/files.ts';
import { startPki } from '../support/openssl-pki.ts';
import { startCalendar, startService } from '../support/stand-ins.ts';

const HASH = new Uint8Array(32);
const lists = {};
let pki, shelf;

beforeAll(async () => {
  pki = await startPki();
  const ca = (key, action) =>
    `ca -config config -name root -keyfile ${key}.key -cert ${key}.pem ${action}`;
  const list = (key, flags = '') => pki.written(ca(key, `-gencrl ${flags}-out list.pem`));
  const lastYear = '-crl_lastupdate 20200101000000Z -crl_nextupdate 20200201000000Z ';
  await pki.written(
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=root ' +
      '-keyout namesake.key -out namesake.pem',
  );
  lists.pem = await list('root');
  lists.der = await pki.written('crl -in list.pem -outform DER -out list.der');
  lists.expired = await list('root', lastYear);
  lists.foreign = await list('middle');
  await pki.written(ca('root', '-revoke clock.pem'));
  await pki.written(ca('root', '-revoke middle.pem'));
  lists.listed = await list('root');
  lists.listedLongAgo = await list('root', lastYear);
  lists.namesake = await list('namesake');
  lists.page = '<html>';
  shelf = await startService((path) => lists[path.slice(1)] ?? 404);
});

const authorityThat = (answer) =>
  startService(answer ?? ((_, query) => pki.honestly('/tsa', query)));
const honestly = (_, query) => pki.honestly('/tsa', query);

async function open(environment) {
  const logged = [];
  const log = { warn: (message) => logged.push(message) };
  const opened = await openTimestampAuthority(new Settings(environment), null, new Metrics(), log);
  return Object.assign(opened, { logged });
}

const withList = (name) => ({ TSA_URL: `${pki.url}/tsa`, TSA_CRL_URLS: `${shelf.url}/${name}` });
const failures = (findings) =>
  findings
    .filter(({ state }) => state === 'fail')
    .map(({ setting, says }) => `${setting}: ${says}`);

describe("an authority's revocation list", () => {
  it.each(['der', 'pem'])('goes into the file as DER: %s', async (name) => {
    expect(
      (await (await open(withList(name))).stamp(HASH)).crls.map((der) => Buffer.from(der)),
    ).toEqual([lists.der]);
    expect(await probeTimestamps(new Settings(withList(name)))).toMatchObject([
      { state: 'ok' },
      { state: 'ok' },
    ]);
  });

  it.each([
    ['expired', /TSA_CRL_URLS: .* expired on 2020-02-01/],
    ['foreign', /TSA_CRL_URLS: .* not signed by any issuer/],
    ['namesake', /TSA_CRL_URLS: .* not signed by any issuer/],
  ])('is left out: %s', async (name, cause) => {
    expect((await (await open(withList(name))).stamp(HASH)).crls).toEqual([]);
    const findings = await probeTimestamps(new Settings(withList(name)));
    expect(failures(findings)).toEqual([expect.stringMatching(cause)]);
    expect(findings[1]).toMatchObject({
      state: 'warn',
      remedy: expect.stringContaining(`${pki.url}/root.crl`),
    });
  });

  it.each([
    ['listed', /TSA_URL: .* the certificate "clock" was revoked on/],
    ['listedLongAgo', /TSA_URL: .* the certificate "clock" was revoked on/],
    ['page', /TSA_CRL_URLS: .* holds no revocation list/],
    ['absent', /TSA_CRL_URLS: .* HTTP 404/],
  ])('stops sealing, with the cause for the operator: %s', async (name, cause) => {
    const authority = await open(withList(name));
    for (const attempt of [() => authority.ensureReady(), () => authority.stamp(HASH)]) {
      await expect(attempt()).rejects.toMatchObject({
        code: 'tsa_failed',
        message: expect.stringContaining('Nothing is wrong with your file'),
        cause: expect.stringMatching(cause),
      });
    }
    expect(failures(await probeTimestamps(new Settings(withList(name))))[0]).toMatch(cause);
  });

  it('does not stop another authority while it cannot be had', async () => {
    const away = await authorityThat(() => 404);
    const authority = await open({
      TSA_URL: `${away.url},${pki.url}/tsa`,
      TSA_CRL_URLS: `${away.url}/list,${shelf.url}/der`,
    });
    expect((await authority.stamp(HASH)).crls).toHaveLength(1);
  });
});

describe('several authorities', () => {
  it('are tried in turn, and one that failed is asked last for a while', async () => {
    const [silent, broken, good] = [
      await authorityThat(() => 'hang'),
      await authorityThat(() => 500),
      await authorityThat(honestly),
    ];
    const TSA_URL = `${silent.url}, ${broken.url.replace('//', '//me:a,b@')},${good.url}`;
    const authority = await open({ TSA_URL, TSA_TIMEOUT_SECONDS: '2' });
    const calls = () => [silent, broken, good].map((each) => each.calls.length);
    await authority.stamp(HASH);
    await authority.stamp(HASH);
    await authority.ensureReady();
    expect(calls()).toEqual([1, 1, 2]);
    expect(authority.logged).toEqual([
      expect.stringMatching(/^TSA_URL: 127.0.0.1:\d+ did not answer in time/),
      expect.stringMatching(/^TSA_URL: 127.0.0.1:\d+ answered with HTTP 500/),
    ]);

    [silent.answer, good.answer] = [honestly, () => 401];
    await authority.stamp(HASH);
    expect(calls()).toEqual([2, 1, 3]);
  });

  it('ask again one that is briefly away, but not one that refuses the login', async () => {
    const service = await authorityThat((...call) =>
      service.calls.length < 3 ? 503 : honestly(...call),
    );
    const authority = await open({ TSA_URL: service.url });
    await authority.stamp(HASH);
    service.answer = () => 401;
    await expect(authority.stamp(HASH)).rejects.toMatchObject({
      cause: expect.stringContaining('Check the name and password'),
    });
    expect(service.calls).toHaveLength(4);
  });

  it('wait as long as one asks, unless that is too long for a signer', async () => {
    const later = (after) => new Response('', { status: 429, headers: { 'retry-after': after } });
    let isOpen = false;
    const service = await authorityThat((...call) => {
      if (isOpen) return honestly(...call);
      void sleep(900).then(() => (isOpen = true));
      return later('1');
    });
    const authority = await open({ TSA_URL: service.url });
    await authority.stamp(HASH);
    expect(service.calls).toHaveLength(2);

    service.answer = () => later(new Date(Date.now() + 300_000).toUTCString());
    await expect(authority.stamp(HASH)).rejects.toMatchObject({ code: 'tsa_failed' });
    await expect(authority.ensureReady()).rejects.toMatchObject({ code: 'tsa_failed' });
    expect(service.calls).toHaveLength(3);
  });

  it('spend one timestamp on the checks of many ceremonies', async () => {
    const service = await authorityThat(honestly);
    const authority = await open({ TSA_URL: service.url });
    await Promise.all([authority.ensureReady(), authority.ensureReady()]);
    await authority.ensureReady();
    expect(service.calls).toHaveLength(1);
  });

  it('must each be an address', async () => {
    const findings = await probeTimestamps(new Settings({ TSA_URL: `${pki.url}, none` }));
    expect(findings).toMatchObject([{ state: 'fail', setting: 'TSA_URL' }]);
  });
});

describe('a PKCS#12 file', () => {
  const PASSWORD = 'sé#cret';
  async function settingsFor(flags, SEAL_KEY_PASSWORD = PASSWORD) {
    const chain = ['signer', 'middle', 'root'].map((name) => readFileSync(pki.at(`${name}.pem`)));
    // With the leaf a second time, as "full chain" exports have it.
    writeFileSync(pki.at('full.pem'), chain.join(''));
    const file = await pki.written(
      `pkcs12 -export -inkey signer.key -in signer.pem -certfile full.pem ${flags} ` +
        `-passout pass:${PASSWORD} -out key.p12`,
    );
    return new Settings({ SEAL_PKCS12_FILE: saved(file, 'key.p12'), SEAL_KEY_PASSWORD });
  }

  it.each([
    '-keypbe aes-256-cbc -certpbe aes-128-cbc',
    '-keypbe PBE-SHA1-3DES -certpbe PBE-SHA1-3DES -macalg sha1',
    '-keypbe des-ede3-cbc -certpbe PBE-SHA1-2DES',
    '-legacy',
    '-legacy -keypbe PBE-SHA1-RC2-128 -certpbe NONE',
  ])('opens with %s, and only under its password', async (flags) => {
    const { chain } = await readOperatorKey((await settingsFor(flags)).read, 'SEAL');
    expect(chain.map(({ name }) => name)).toEqual(['signer', 'middle', 'root']);
    expect(failures(await probeSealKey(await settingsFor(flags, 'wrong')))).toEqual([
      expect.stringMatching(/^SEAL_PKCS12_FILE: .* Check its password\.$/),
    ]);
  });

  it('opens where nothing in it is encrypted', async () => {
    const settings = await settingsFor('-keypbe NONE -certpbe NONE -nomac', '');
    expect(await probeSealKey(settings)).toMatchObject([{ service: 'Seal key', state: 'ok' }]);
  });

  it('names a cipher that is not read, and a file of another kind', async () => {
    const [rc4] = await probeSealKey(await settingsFor('-legacy -certpbe PBE-SHA1-RC4-128'));
    expect(rc4.says).toMatch(/encrypted with RC4, .* Export it again with AES/);
    const [pem] = await probeSealKey(new Settings({ SEAL_PKCS12_FILE: pki.root }));
    expect(pem.says).toMatch(/It is not a PKCS#12 file/);
  });
});

it.each([
  ['pem', 1, ['ok']],
  ['expired', 0, ['ok', 'warn']],
  ['namesake', 0, ['ok', 'warn']],
  ['listed', undefined, ['fail']],
])("judges the list for the operator's own CA alike: %s", async (name, embedded, states) => {
  const settings = new Settings({
    SIGNING_CA_KEY_FILE: pki.at('middle.key'),
    SIGNING_CA_CERT_FILE: saved(readFileSync(pki.at('middle.pem')) + readFileSync(pki.root)),
    SIGNING_CA_CRL_FILE: saved(lists[name]),
  });
  const findings = await probeSealKey(settings);
  expect(findings.map(({ state }) => state)).toEqual(states);
  const key = await readOperatorKey(settings.read, 'SIGNING_CA').catch(({ message }) => {
    expect(message).toMatch(/^SIGNING_CA_CRL_FILE shows that the certificate "middle" was revoked/);
  });
  expect(key && currentOf(key.crls).length).toBe(embedded);
});

it('tells the operator which calendar fails, and how', async () => {
  const [good, page, gone] = [
    await startCalendar(),
    await startService(() => '<html>'),
    await startService(),
  ];
  gone.stop();
  const OTS_CALENDARS = [good, page, gone].map(({ url }) => url).join();
  expect(await probeCalendars(new Settings({ OTS_CALENDARS }))).toMatchObject([
    { state: 'ok' },
    { state: 'fail', says: expect.stringContaining('does not answer as an OpenTimestamps') },
    { state: 'fail', setting: 'OTS_CALENDARS', says: expect.stringContaining('ECONNREFUSED') },
  ]);
});
