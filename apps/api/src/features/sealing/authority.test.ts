import { readCertificate } from '@freesign/crypto';
import { newAuthority, year } from '../../../../../test/support/forgery.ts';
import { setClock } from '../../../../../test/support/shifted-clock.js';
import { Secrets } from '../../platform/keys/secrets.ts';
import { AuthorityRegistry, fingerprintOf } from './authority-registry.ts';
import { Authority } from './authority.ts';
import { EnsureCanSealHandler } from './ensure-can-seal.handler.ts';
import { isDue } from './expiry.ts';
import { timestampCredential } from './timestamp-credential.ts';

const MINUTE = 60_000;

/** A CA that lasts until 2120, under a root that ends in 2100. */
async function intermediate() {
  const { root, issue } = await newAuthority();
  const own = await issue({ commonName: 'Ours' }, { purpose: 'authority', notAfter: year(2120) });
  return new Authority(own.signer, [readCertificate(own.certificate.der), root], 'local-pem', []);
}

it('issues nothing that outlives a certificate above it, and nothing afterwards', async () => {
  const authority = await intermediate();
  const issue = () => authority.issue('document', { commonName: 'Ada' });
  setClock(year(2095));
  expect(readCertificate((await issue()).certificate.der).notAfter).toEqual(year(2100));
  setClock(year(2101));
  await expect(issue()).rejects.toThrow('its own CA expired on 2100-01-01');
});

it('lets no ceremony start in the last hour, and lets one that has started finish', async () => {
  const authority = await intermediate();
  const timestamps = { ensureReady: async () => undefined };
  const start = () => new EnsureCanSealHandler(authority, timestamps).execute({});
  setClock(year(2100) - 61 * MINUTE);
  await start();
  setClock(year(2100) - 59 * MINUTE);
  await expect(start()).rejects.toMatchObject({ code: 'ca_unavailable' });
  expect((await authority.issue('document', { commonName: 'Ada' })).notAfter).toEqual(year(2100));
});

it("renews the timestamp authority's certificate in a process that runs for years", async () => {
  const credential = timestampCredential(await intermediate(), 'Service');
  setClock(year(2030));
  expect(await credential()).toBe(await credential());
  setClock(year(2045));
  expect((await credential()).notAfter > year(2054)).toBe(true);
  setClock(year(2101));
  await expect(credential()).rejects.toMatchObject({ code: 'ca_unavailable' });
});

it.each([
  [2049, Infinity, false],
  [2051, Infinity, true],
  [2051, 90 * 1440 * MINUTE, false],
  [2061, 90 * 1440 * MINUTE, true],
])('in %d, with a notice of at most %d ms, a CA of 2030 to 2060 is due: %s', (now, notice, due) => {
  setClock(year(now));
  expect(isDue({ notBefore: year(2030), notAfter: year(2060) }, notice)).toBe(due);
});

describe('the registry', () => {
  function newStore() {
    const events = [];
    return {
      events,
      onErased: new Set(),
      read: async () => [...events],
      append: async (added) => void events.push(...added),
    };
  }
  const registryOf = (store, digit = 'a') =>
    new AuthorityRegistry(store, new Secrets(digit.repeat(64)));

  it('records a CA once, and does not let a start undo its withdrawal', async () => {
    const [store, chain] = [newStore(), [(await newAuthority()).root]];
    const registry = registryOf(store);
    await registry.record(chain);
    await registryOf(store).record(chain);
    expect(store.events).toHaveLength(1);
    await expect(registry.withdraw('0'.repeat(64))).rejects.toMatchObject({ code: 'ca_unknown' });
    await registry.withdraw(fingerprintOf(chain));
    await expect(registry.record(chain)).rejects.toMatchObject({ code: 'ca_withdrawn' });
  });

  it('leaves out a CA that was recorded without the secret', async () => {
    const store = newStore();
    await registryOf(store).record([(await newAuthority('Ours')).root]);
    await registryOf(store, 'b').record([(await newAuthority('Foreign')).root]);
    expect((await registryOf(store).all()).map(({ chain }) => chain[0].name)).toEqual(['Ours']);
  });
});
