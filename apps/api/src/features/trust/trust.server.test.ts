import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toPem } from '@freesign/crypto';
import { newFolder, saved } from '../../../../../test/support/files.ts';
import { newAuthority, signedForm } from '../../../../../test/support/forgery.ts';
import { formPdf } from '../../../../../test/support/pdfs.ts';
import { eventually, freesign, startServer } from '../../../../../test/support/server.ts';
import { listXml, startEurope } from '../../../../../test/support/trusted-lists.ts';

const signedUnder = async (ca) =>
  saved(await signedForm(formPdf(), await ca.issue({ commonName: 'Ann' })));

it('fetches nothing by itself, and serves and uses what the command has kept', async () => {
  const [europe, other] = [await startEurope(), await newAuthority('Other')];
  const pem = toPem('CERTIFICATE', other.root.der);
  const TRUSTED_CAS_FILE = saved(`${pem}-----BEGIN PRIVATE KEY-----`, 'cas.pem');
  const server = await startServer({ ...europe.settings, TRUSTED_CAS_FILE });
  const run = (...words) => freesign(words, server.settings);
  expect(await server.get('/api/trust/authorities')).toEqual({ authorities: [pem] });
  expect([(await server.request('/api/trust/lists')).status, europe.calls]).toEqual([404, []]);

  const lock = join(server.settings.DATA_DIR, 'trusted-lists.json.lock');
  writeFileSync(lock, '');
  expect((await run('trust', 'update')).stderr).toContain('Another process');
  utimesSync(lock, 0, 0);
  expect(await run('trust', 'update')).toMatchObject({ status: 0 });
  const answer = await fetch(`${server.url}/api/trust/lists`);
  expect([answer.headers.get('content-encoding'), (await answer.json()).lists.length]).toEqual([
    'gzip',
    2,
  ]);
  const headers = { 'if-none-match': answer.headers.get('etag'), 'cache-control': 'max-age=0' };
  expect((await fetch(answer.url, { headers })).status).toBe(304);

  const pdf = await signedUnder(europe.ca);
  const { signatures } = JSON.parse((await run('verify', pdf, '--json')).stdout);
  expect(signatures[0]).toMatchObject({ trusted: true, trust_list: { service: 'Citizen CA' } });
  expect((await run('verify', pdf, '--trust', saved(pem, 'ca.pem'))).status).toBe(1);
  const list = saved(europe.national('BE'), 'be.xml');
  expect((await run('verify', pdf, '--trust', list)).status).toBe(0);
  expect((await run('verify', await signedUnder(other), '--trust', list)).status).toBe(1);
});

it('renews the lists where that is on, and counts those that fail', async () => {
  const europe = await startEurope();
  const on = { TRUSTED_LISTS: 'on', TRUSTED_LISTS_INTERVAL_SECONDS: '1' };
  const server = await startServer({ ...europe.settings, ...on });
  await eventually(async () => (await server.get('/api/trust/lists')).lists);
  europe.files['/BE.xml'] = 503;
  await eventually(async () => (await server.get('/metrics')).includes('lists_failing 1'));
  expect(await server.get('/metrics')).toContain('freesign_trusted_lists 2');
  await server.stop();
  expect(await freesign(['trust', 'status'], server.settings)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/BE {2}FAILED: .*503\. The last good one stays/),
  });
});

const inList = (text) =>
  listXml('BE').replace('<SchemeInformation>', () => `${text}<SchemeInformation>`);
it.each([
  ['DOCTYPE', () => `<!DOCTYPE a [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>${inList('&b;')}`],
  ['larger than 20 MiB', () => inList(' '.repeat(30e6))],
  ['nested', () => inList('<a>'.repeat(5e6))],
  ['600000 elements', () => inList('<a/>'.repeat(5e6))],
  ['1 MiB', () => inList('&amp;'.repeat(4e6))],
  ['is not signed', () => inList(`<a b="${'\t'.repeat(9e5)}"/>`.repeat(20))],
])('refuses a list within a heap of 192 MB: %s', async (words, make) => {
  const settings = { NODE_OPTIONS: '--max-old-space-size=192', DATA_DIR: newFolder() };
  const run = await freesign(
    ['verify', saved(formPdf()), '--trust', saved(make(), 'l.xml')],
    settings,
  );
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});
