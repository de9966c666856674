import { X509Certificate } from 'node:crypto';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Api, extendPdf, fetchTrustFiles } from '@freesign/client';
import { issueRoot, readCertificateFile, sha256Hex, toPem } from '@freesign/crypto';
import { bytesSource, joinTrust, readTrustFile, verifyPdf } from '@freesign/verifier';
import { newDataDir } from '../../../../../test/support/data-dir.ts';
import { newFolder, saved } from '../../../../../test/support/files.ts';
import { FLAWLESS, opensslVerifies, pyHanko, tool } from '../../../../../test/support/judges.ts';
import { newKeyPair } from '../../../../../test/support/keys.ts';
import { simplePdf } from '../../../../../test/support/pdfs.ts';
import { Envelope, outcome } from '../../../../../test/support/protocol.ts';
import { deviceOf, provedTurn, sendCarried } from '../../../../../test/support/sending.ts';
import { freesign, startServer } from '../../../../../test/support/server.ts';
import { clockAt } from '../../../../../test/support/shifted-clock.js';
import { signBytes } from '../../../../../test/support/signing.ts';
import { localSigner } from '../../platform/keys/local-signer.ts';

const CA = '/.well-known/free-sign-signing-ca';
const DAY = 86_400_000;
const inDays = (days) => new Date(Math.floor(Date.now() / 1000) * 1000 + days * DAY);
const certificatesAt = async (server) => readCertificateFile(await server.get(`${CA}.pem`));
const published = async (server) => (await certificatesAt(server)).map(({ der }) => sha256Hex(der));
const keysOf = ({ DATA_DIR }) => join(DATA_DIR, 'keys.json');

/** What the page says: it trusts what the server publishes. */
async function signaturesIn(pdf, server) {
  const trust = joinTrust((await fetchTrustFiles(new Api(server.url))).map(readTrustFile));
  return (await verifyPdf(bytesSource(pdf), trust)).signatures;
}

/** OpenSSL's word on the list of one CA, against that CA alone. */
async function judgeCrl(server, { der }) {
  const { bytes } = await server.request(`${CA}.crl?ca=${sha256Hex(der)}`);
  const ca = saved(toPem('CERTIFICATE', der));
  const parameters = ['-inform', 'DER', '-in', saved(bytes), '-CAfile', ca, '-noout'];
  const { stdout, stderr } = await tool('openssl', ['crl', ...parameters, '-lastupdate']);
  const age = Date.now() - Date.parse(stdout.split('=')[1]);
  return { verdict: stderr.trim(), isFresh: age < 120_000 };
}
const GOOD_CRL = { verdict: 'verify OK', isFresh: true };

async function ownKey(commonName, from, until, { privateKey } = newKeyPair()) {
  const der = await issueRoot({ commonName }, localSigner(privateKey), inDays(from), inDays(until));
  const key = saved(privateKey.export({ type: 'pkcs8', format: 'pem' }));
  const as = (prefix) => ({ [`${prefix}_KEY_FILE`]: key, [`${prefix}_CERT_FILE`]: saved(der) });
  return { der, sha256: sha256Hex(der), privateKey, as };
}

describe('a deployment on several hosts', () => {
  let old, renewed, before, first, second, halfSigned;
  const ca = (...words) => freesign(['ca', ...words], renewed.settings);
  /** Another host, with a copy of the keys and the same stores. */
  function host(keys, more = {}) {
    const DATA_DIR = newFolder();
    copyFileSync(keys, keysOf({ DATA_DIR }));
    const FILES_URL = `file://${old.settings.DATA_DIR}/files`;
    return { DATA_DIR, DATABASE_URL: old.databaseUrl(), FILES_URL, PORT: '0', ...more };
  }

  beforeAll(async () => {
    old = await startServer();
    before = (await signBytes(old, simplePdf())).pdf;
    halfSigned = await sendCarried(old, 2);
    await (await provedTurn(old, halfSigned, 1)).finish();
    const settings = host(keysOf(old.settings));
    expect((await freesign(['ca', 'replace'], settings)).status).toBe(0);
    renewed = await startServer(settings);
    [second, first] = await certificatesAt(renewed);
  });

  it('publishes both CAs on every host, also on one that was not restarted', async () => {
    const both = [second, first].map(({ der }) => sha256Hex(der));
    expect(both[1]).toBe(sha256Hex(new X509Certificate(readFileSync(old.caFile)).raw));
    expect(await published(old)).toEqual([both[1], both[0]]);
    expect(await renewed.get(`${CA}.sha256.txt`)).toBe(`${both[0]}\n`);
    const fdf = (await renewed.request('/freesign-trust.fdf')).bytes.toString('latin1');
    expect([...fdf.matchAll(/% SHA-256 (\w+)/g)].map((match) => match[1])).toEqual(both);
    expect(fdf.match(/\/Type \/Import/g)).toHaveLength(2);

    for (const each of [first, second]) expect(await judgeCrl(renewed, each)).toEqual(GOOD_CRL);
    const asking = (server, sha256) => outcome(server.request(`${CA}.crl?ca=${sha256}`));
    expect(await asking(old, both[0])).toBe('404 crl_not_found');
    expect(await asking(renewed, '0'.repeat(64))).toBe('404 ca_not_found');
    expect(await asking(renewed, 'newest')).toBe('400 invalid_ca');
  });

  it('signs and timestamps under the new CA, and all judges accept both files', async () => {
    const after = (await signBytes(renewed, simplePdf())).pdf;
    for (const [pdf, issuer] of [
      [before, first],
      [after, second],
    ]) {
      expect(await signaturesIn(pdf, old)).toMatchObject([{ trusted: true, issuer: issuer.name }]);
      expect(await opensslVerifies(pdf, renewed.caFile)).toBe('CMS Verification successful');
    }
    const verdicts = await pyHanko(renewed.caFile, saved(before), saved(after));
    expect(verdicts).toMatchObject([[FLAWLESS], [FLAWLESS]]);
    const newAlone = saved(toPem('CERTIFICATE', second.der));
    expect(await pyHanko(newAlone, saved(after))).toMatchObject([[FLAWLESS]]);
    expect(await opensslVerifies(after, old.caFile)).toMatch(/failure/);
  });

  it('finishes a request that was half signed', async () => {
    await (await provedTurn(renewed, halfSigned, 2)).finish();
    const { isFinished, report } = await deviceOf(old, halfSigned).fetch();
    expect(isFinished).toBe(true);
    expect(report.signatures).toMatchObject([
      { trusted: true, issuer: first.name },
      { trusted: true, issuer: second.name },
    ]);
  });

  it("renews an old file under the new CA, with the old one's list", async () => {
    const { tail, missing } = await extendPdf(new Api(renewed.url), bytesSource(before));
    expect(missing).toEqual([]);
    expect(await signaturesIn(Buffer.concat([before, tail]), renewed)).toMatchObject([
      { trusted: true, issuer: first.name },
      { trusted: true, issuer: second.name, kind: 'timestamp' },
    ]);
    const { crls_base64 } = await renewed.get('/api/timestamps/validation-data');
    const names = (list) => Buffer.from(list, 'base64').includes(first.name);
    expect(crls_base64.map(names)).toEqual([false, true]);
  });

  it('does not start a host whose keys lack the new CA', async () => {
    const { stderr } = await freesign(['serve'], host(keysOf(old.settings)));
    expect(stderr).toContain('lacks a key that has been in use');
  });

  it('keeps both through a rotation, a backup and a restore', async () => {
    expect((await freesign(['rotate-key', 'issuer'], renewed.settings)).status).toBe(0);
    const backup = join(newFolder(), 'backup');
    expect((await freesign(['backup', backup], renewed.settings)).status).toBe(0);
    const settings = { DATA_DIR: await newDataDir() };
    expect((await freesign(['restore', backup], settings)).status).toBe(0);
    const restored = await startServer(settings);
    expect(await published(restored)).toEqual(await published(renewed));
    expect(await judgeCrl(restored, first)).toEqual(GOOD_CRL);
    expect((await freesign(['audit', '--all'], settings)).stdout).toMatch(/^VALID/);
    await restored.stop();
  });

  it('stops trusting and using a withdrawn CA, until it is added again', async () => {
    expect((await ca('withdraw', sha256Hex(second.der))).stderr).toContain('Replace it first');
    expect((await ca('withdraw', new X509Certificate(first.der).fingerprint256)).status).toBe(0);
    expect(await signaturesIn(before, old)).toMatchObject([{ trusted: false }]);
    const refusal = await (await Envelope.after('create', old)).otp();
    expect(refusal.body.message).toContain('was withdrawn');
    const { status, stdout } = await ca('status', '--json');
    const states = JSON.parse(stdout).authorities.map(({ state }) => state);
    expect([status, states]).toEqual([0, ['signing', 'withdrawn']]);

    expect((await ca('add', old.caFile)).status).toBe(0);
    expect(await signaturesIn(before, old)).toMatchObject([{ trusted: true }]);
  });

  it('keeps each CA that settings have named, and its list while its key is there', async () => {
    const earlier = await published(renewed);
    const [a, b] = [await ownKey('A', -1, 900), await ownKey('B', -1, 900)];
    const start = (more) => startServer(host(keysOf(renewed.settings), more));
    const underA = await start(a.as('SIGNING_CA'));
    const { pdf, seal } = await signBytes(underA, simplePdf());
    expect(new Date(seal.signer_cert_not_after)).toEqual(readCertificateFile(a.der)[0].notAfter);
    const { stderr } = await freesign(['ca', 'replace'], underA.settings);
    expect(stderr).toContain('The SIGNING_CA settings name the CA');
    await underA.stop();

    const renewedA = await ownKey('A', -1, 2000, a);
    const underB = await start({ ...b.as('SIGNING_CA'), ...renewedA.as('PREVIOUS_CA') });
    expect((await published(underB)).sort()).toEqual(
      [b.sha256, renewedA.sha256, a.sha256, ...earlier].sort(),
    );
    expect(await signaturesIn(pdf, underB)).toMatchObject([{ trusted: true, issuer: 'A' }]);
    expect(await pyHanko(underB.caFile, saved(pdf))).toMatchObject([[FLAWLESS]]);
    expect(await judgeCrl(underB, a)).toEqual(GOOD_CRL);
    expect(await ca('withdraw', a.sha256)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('STILL TRUSTED: through "A"'),
    });
    await underB.stop();
  });
});

describe('as time passes', () => {
  const expiryOf = async (server, name) => {
    const pattern = new RegExp(`^freesign_${name}_expiry_timestamp_seconds (.*)`, 'm');
    return new Date(1000 * pattern.exec(await server.get('/metrics'))[1]);
  };

  it('mails no code under an expired CA, and signs again once it is replaced', async () => {
    const young = await startServer();
    const [{ notAfter }] = await certificatesAt(young);
    expect((await young.stop()).stderr).not.toContain('expire');

    const settings = { ...young.settings, ...clockAt(notAfter.getTime() + DAY) };
    const late = await startServer(settings);
    const day = notAfter.toISOString().slice(0, 10);
    expect(late.run.stderr).toMatch(
      new RegExp(`"error".*expired on ${day}.*timestamp authority.*freesign ca replace`),
    );
    for (const name of ['ca', 'tsa', 'seal']) expect(await expiryOf(late, name)).toEqual(notAfter);
    const sign = (server) => {
      const person = ['--name', 'Ada', '--email', 'ada@example.com', '--accept-consent'];
      const file = saved(simplePdf(), 'lease.pdf');
      return freesign(['sign', file, ...person, '--server', server.url], settings);
    };
    expect((await sign(late)).stderr).toContain(`its own CA expired on ${day}`);
    expect(late.mails()).toEqual([]);
    expect(await freesign(['ca', 'status'], settings)).toMatchObject({ status: 1 });
    await freesign(['ca', 'replace'], settings);
    await late.stop();

    const mended = await startServer(settings);
    expect(mended.run.stderr).not.toContain('expire');
    expect(await published(mended)).toHaveLength(2);
    await sign(mended);
    expect(await mended.codeFor('ada@example.com')).toMatch(/^\d{6}$/);
  });

  it('warns of a CA and a seal that near their end, and publishes no unused CA', async () => {
    const [own, seal] = [await ownKey('Own', -3000, 600), await ownKey('Seal', -700, 30)];
    const server = await startServer({ ...own.as('SIGNING_CA'), ...seal.as('SEAL') });
    expect(server.run.stderr).toMatch(/"warn".*Own.* expires on .*SIGNING_CA_CERT_FILE/);
    expect(server.run.stderr).toMatch(/"warn".*Seal.* expires on .*SEAL_CERT_FILE/);
    expect(await expiryOf(server, 'seal')).toEqual(readCertificateFile(seal.der)[0].notAfter);
    expect(await published(server)).toEqual([own.sha256]);
  });
});
