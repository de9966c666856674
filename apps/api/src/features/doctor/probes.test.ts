// The probes that need no database, each against a service that works and then does not.
import { readdirSync } from 'node:fs';
import { blockWith } from '../../../../../test/support/bitcoin.ts';
import { finding } from '../../../../../test/support/doctor.ts';
import { newFolder, saved } from '../../../../../test/support/files.ts';
import { startProvider } from '../../../../../test/support/oidc.ts';
import { startService } from '../../../../../test/support/stand-ins.ts';
import { startEurope } from '../../../../../test/support/trusted-lists.ts';
import { probeFiles } from '../../platform/files/probe-files.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { probeBlockSource } from '../anchoring/probe-block-source.ts';
import { probeLoginProvider } from '../sso/probe-provider.ts';
import { ListStore } from '../trust/list-store.ts';
import { probeTrustedLists } from '../trust/probe-lists.ts';

const settingsOf = (environment) => new Settings({ DATA_DIR: newFolder(), ...environment });

describe('the file store', () => {
  it('makes no folder, and leaves no file', async () => {
    const settings = settingsOf({ FILES_MAX_MB: '1', FILES_RESERVE_MB: '0' });
    expect(await probeFiles(settings)).toEqual([finding('ok', '', /MB free/)]);
    expect(readdirSync(settings.dataDir)).toEqual([]);
  });

  it.each([
    [() => ({ FILES_RESERVE_MB: '1000000000' }), /every upload is refused/],
    [() => ({ FILES_URL: `file://${saved('not a folder')}` }), /cannot be written to \(ENOTDIR/],
  ])('fails on a folder that takes no upload (%#)', async (environment, says) => {
    expect(await probeFiles(settingsOf(environment()))).toEqual([
      finding('fail', 'FILES_URL', says),
    ]);
  });

  it.each([
    [403, 'SignatureDoesNotMatch', /its secret/],
    [403, 'AccessDenied', /Allow the key/],
    [301, 'PermanentRedirect', /region/],
    [200, 'OfAnyWebServer', /address of an S3 bucket/],
  ])('has a remedy for a bucket that answers %s %s', async (status, code, remedy) => {
    const { url } = await startService(() => new Response(`<Code>${code}</Code>`, { status }));
    const settings = settingsOf({ FILES_URL: `${url.replace('//', '//key:secret@')}/files` });
    expect(await probeFiles(settings)).toEqual([finding('fail', 'FILES_URL', /./, remedy)]);
  });
});

it("tells Bitcoin's chain from another, and from no source at all", async () => {
  const genesis = {
    hash: '000000000019d6689c085ae165831e934ff763ae46a2a6c172b3f1b60a8ce26f',
    header: Buffer.from(
      `01000000${'00'.repeat(32)}` +
        '3ba3edfd7a7b12b27ac72c3e67768f617fc81bc3888a51323a9fb8aa4b1e5e4a29ab5f49ffff001d1dac2b7c',
      'hex',
    ),
  };
  const serving = (block) => (path) =>
    path === '/block-height/0' ? block.hash : block.header.toString('hex');
  const source = await startService(serving(genesis));
  const probe = () => probeBlockSource(settingsOf({ BITCOIN_HEADERS_URL: source.url }));
  const failure = (says) => [finding('fail', 'BITCOIN_HEADERS_URL', says, /Esplora/)];

  expect(await probe()).toEqual([finding('ok', '', /first block/)]);
  source.answer = serving(blockWith(Buffer.alloc(32)));
  expect(await probe()).toEqual(failure(/another chain/));
  source.answer = () => 404;
  expect(await probe()).toEqual(failure(/404/));
  source.stop();
  expect(await probe()).toEqual(failure(/Nothing listens|was cut/));
});

it('finds a wrong secret, return address or issuer at a real login provider', async () => {
  const provider = await startProvider({ renderError: () => undefined });
  provider.register('http://localhost:8787');
  const probe = (more) => probeLoginProvider(settingsOf({ ...provider.settings, ...more }));

  expect(await probe()).toEqual([finding('ok', '', /publishes its keys/)]);
  expect(await probe({ OIDC_CLIENT_SECRET: 'wrong' })).toEqual([
    finding('fail', 'OIDC_CLIENT_SECRET', /invalid_client/),
  ]);
  expect(await probe({ PUBLIC_URL: 'http://localhost:9' })).toEqual([
    finding('fail', 'PUBLIC_URL', /refuses/, /Register http:\/\/localhost:9\/requests\/sso /),
  ]);
  expect(await probe({ OIDC_ISSUER: `${provider.issuer}/realm` })).toEqual([
    finding('fail', 'OIDC_ISSUER', /no discovery document/),
  ]);
  provider.isAway = true;
  expect(await probe()).toEqual([finding('fail', 'OIDC_ISSUER', /HTTP 503/)]);
});

it('checks the list of lists only where it is turned on, and names failing lists', async () => {
  const europe = await startEurope();
  const off = { ...europe.settings, DATA_DIR: newFolder() };
  const on = { ...off, TRUSTED_LISTS: 'on' };
  const probe = (environment) => probeTrustedLists(new Settings(environment));

  expect([await probe(off), europe.calls]).toEqual([[], []]);
  expect(await probe(on)).toEqual([finding('ok', '', /2 lists/)]);
  expect([europe.calls, readdirSync(on.DATA_DIR)]).toEqual([['/lotl.xml'], []]);
  expect(await probe({ ...on, TRUSTED_LISTS_SIGNERS: 'a'.repeat(64) })).toEqual([
    finding('fail', 'TRUSTED_LISTS_SIGNERS', /not signed/),
  ]);
  delete europe.files['/FR.xml'];
  await ListStore.of(on).update({});
  expect(await probe(off)).toEqual([finding('warn', '', /: FR\.$/, /trust update/)]);
  delete europe.files['/lotl.xml'];
  expect((await probe(on))[0]).toEqual(finding('fail', 'TRUSTED_LISTS_URL', /HTTP 404/));
});
