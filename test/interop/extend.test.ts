// Renewed files, as DSS and pyHanko judge them.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Api, extendPdf } from '@freesign/client';
import { bytesSource, readCertificateFile, verifyPdf } from '@freesign/verifier';
import { dss, profileOfLevel } from '../support/dss.ts';
import { newFolder, saved } from '../support/files.ts';
import { pyHanko, tool } from '../support/judges.ts';
import { startPki } from '../support/openssl-pki.ts';
import { formPdf, simplePdf } from '../support/pdfs.ts';
import { freesign, useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';

let pki;
const server = useServer();
const underOther = useServer(async () => {
  pki = await startPki();
  return {
    TSA_URL: `${pki.url}/tsa`,
    TSA_CRL_URLS: `${pki.url}/root.crl`,
    TSA_RENEWALS_PER_DAY: '2',
    RATE_LIMITS: 'on',
  };
});

async function renewed(path, at = server, options = {}) {
  const bytes = readFileSync(path);
  const { tail } = await extendPdf(new Api(at.url), bytesSource(bytes), options);
  return saved(Buffer.concat([bytes, tail]));
}

async function extend(path, ...flags) {
  const out = join(newFolder(), 'extended.pdf');
  pki.calls.length = 0;
  const result = await freesign(['extend', path, '--server', server.url, '--out', out, ...flags]);
  return { ...result, out };
}

const FETCH = ['--fetch-revocation', '--allow-private'];
/** DSS takes seconds to start, so the last test gives it the files of all. */
const forDss = [];

async function expectAccepted(path, levels, password) {
  const bothRoots = readFileSync(server.caFile, 'utf8') + readFileSync(pki.root, 'utf8');
  const [verdicts] = await pyHanko(saved(bothRoots, 'roots.pem'), { path, password });
  const roots = readCertificateFile(bothRoots);
  const { signatures } = await verifyPdf(bytesSource(readFileSync(path)), { roots, password });
  expect(verdicts).toMatchObject(
    signatures.map(({ field }) => ({ field, intact: true, valid: true, trusted: true })),
  );
  expect(verdicts.filter(({ allowed, why }) => allowed === false || why)).toEqual([]);
  expect(signatures.filter(({ trusted }) => !trusted)).toEqual([]);
  const people = signatures.filter(({ kind }) => kind === 'signature');
  expect(people.map(({ profile }) => profile)).toEqual(levels);
  forDss.push({ path, password, levels });
}

it('brings our files to LTA, and keeps them there under another authority and back', async () => {
  const first = await signBytes(server, formPdf(), { target: { field: 'Tenant' } });
  let path = saved((await signBytes(server, first.pdf)).pdf);
  for (const at of [server, underOther, server]) {
    path = await renewed(path, at);
    await expectAccepted(path, ['PAdES-B-LTA', 'PAdES-B-LTA']);
  }
  expect(await tool('qpdf', ['--check', path])).toMatchObject({ status: 0 });
});

it("says what another vendor's file lacks, and asks its issuers only when told to", async () => {
  const theirs = await pki.sign(simplePdf());
  const offline = await extend(theirs);
  expect(pki.calls).toEqual([]);
  expect(offline).toMatchObject({ status: 0 });
  expect(offline.stdout).toContain('Level of Theirs: PAdES-B-T');
  expect(offline.stdout).toContain(
    'Theirs lacks the certificate of "middle", which issued "signer"',
  );
  expect(offline.stdout).toContain('Add --fetch-revocation');

  const guarded = await extend(theirs, '--fetch-revocation');
  expect([guarded.status, pki.calls]).toEqual([0, []]);
  expect(guarded.stderr).toContain('127.0.0.1 is not a public address');

  const online = await extend(theirs, ...FETCH);
  expect(pki.calls.sort()).toEqual(['/middle.cer', '/ocsp', '/root.cer', '/root.crl']);
  expect(online.stdout).not.toContain('lacks');
  await expectAccepted(online.out, ['PAdES-B-LTA']);
  await expectAccepted((await extend(offline.out, ...FETCH)).out, ['PAdES-B-LTA']);
});

it('goes on to the list where OCSP fails, and keeps only what the issuer signed', async () => {
  const theirs = await pki.sign(simplePdf());
  pki.answer = (path, body) => (path === '/ocsp' ? 500 : pki.honestly(path, body));
  await expectAccepted((await extend(theirs, ...FETCH)).out, ['PAdES-B-LTA']);

  pki.answer = (path, body) => {
    if (path === '/ocsp') return 'a page of the intranet';
    return pki.honestly(path === '/middle.crl' ? '/root.crl' : path, body);
  };
  const { stdout, out } = await extend(theirs, ...FETCH);
  pki.answer = pki.honestly;
  expect(stdout).toContain('Theirs lacks revocation data from "middle" about "signer".');
  expect(readFileSync(out, 'latin1')).not.toContain('intranet');
});

it('renews a file that is certified against any change, and one that is encrypted', async () => {
  const certified = await extend(await pki.sign(simplePdf(), { certify: true }), ...FETCH);
  await expectAccepted(certified.out, ['PAdES-B-LTA']);

  const locked = join(newFolder(), 'locked.pdf');
  await tool('qpdf', ['--encrypt', 'open', 'owner', '256', '--', saved(simplePdf()), locked]);
  const theirs = await pki.sign(readFileSync(locked), { password: 'open' });
  expect((await extend(theirs)).stderr).toContain('--password');
  const { out } = await extend(theirs, ...FETCH, '--password', 'open');
  await expectAccepted(out, ['PAdES-B-LTA'], 'open');
});

it("counts only an outside authority's successes against the operator's daily limit", async () => {
  const stamp = async () =>
    (await underOther.request('/api/timestamps', { body: { sha256: 'ab'.repeat(32) } })).body.error;
  pki.answer = () => 500;
  expect([await stamp(), await stamp()]).toEqual(['tsa_failed', 'tsa_failed']);
  pki.answer = pki.honestly;
  // The first test has used one of the two.
  expect([await stamp(), await stamp()]).toEqual([undefined, 'rate_limited']);
});

it('has DSS pass them all, at the level that we give them', async () => {
  const verdicts = await dss(forDss, { roots: [server.caFile, pki.root] });
  expect(forDss).toHaveLength(8);
  expect(
    verdicts.map(({ signatures }) =>
      signatures.map(({ level, indication, errors }) => [
        profileOfLevel(level),
        indication,
        errors,
      ]),
    ),
  ).toEqual(forDss.map(({ levels }) => levels.map((level) => [level, 'TOTAL_PASSED', []])));
});

it('writes nothing where the certificate turns out to be revoked before signing', async () => {
  await pki.revoke();
  const { status, stderr, out } = await extend(await pki.sign(simplePdf()), ...FETCH);
  expect([status, existsSync(out)]).toEqual([1, false]);
  expect(stderr).toMatch(/would not be valid.*revoked/);
});
