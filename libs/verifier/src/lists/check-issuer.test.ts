import { FreeSignError, issueCrl } from '@freesign/crypto';
import { TRUSTED_LISTS_FORMAT } from '@freesign/trust';
import { newAuthority, signedForm, year } from '../../../../test/support/forgery.ts';
import { formPdf, objectText, stream, updated } from '../../../../test/support/pdfs.ts';
import { bytesSource, countryName, toneOf, verifyPdf } from '../index.ts';

let ca, clock, signer, plain, stamped;
beforeAll(async () => {
  ca = await newAuthority('Listed CA');
  clock = await (await newAuthority('Other')).issue({ commonName: 'Clock' }, TIMESTAMPING);
  signer = await ca.issue({ commonName: 'Ada' });
  // Both claim to be from 2020.
  plain = await signedForm(formPdf(), signer);
  stamped = await signedForm(formPdf(), signer, { stamp: { by: clock, at: year(2020) } });
});

const TIMESTAMPING = { purpose: 'timestamping' };

function service({ der }, type, statuses = { 2016: 'granted' }, uses = []) {
  const history = Object.entries(statuses)
    .map(([since, status]) => ({ since: year(Number(since)).toISOString(), status, type, uses }))
    .reverse();
  const certificates = ['not base64', Buffer.from(der).toString('base64')];
  return { type, provider: 'Provider', name: `A ${type}`, certificates, history };
}

function listOf(services, nextUpdate = 2100) {
  const [issued_at, next_update] = [2020, nextUpdate].map((each) => year(each).toISOString());
  const list = { country: 'BE', sequence: 1, issued_at, fetched_at: issued_at, next_update };
  return { format: TRUSTED_LISTS_FORMAT, lists: [{ ...list, services }] };
}

async function verify(pdf, trustedLists, roots = []) {
  const report = await verifyPdf(bytesSource(pdf), { trustedLists, roots });
  const [signature] = report.signatures;
  return { report, ...signature, code: signature.checks.chain.finding.code };
}

const tsa = (statuses) => service(clock.certificate, 'TSA/QTST', statuses);

it('says who vouches, in the report and in words, and calls nothing qualified', async () => {
  const found = await verify(stamped, listOf([service(ca.root, 'CA/QC'), tsa()]));
  expect(found).toMatchObject({
    trusted: true,
    trust_list: { country: 'BE', service: 'A CA/QC', status: 'granted', time_is_proven: true },
    timestamp_trust_list: { type: 'TSA/QTST' },
    checks: { timestamp: { state: 'ok' } },
  });
  expect(found.report.headline).toBe(
    'This is the document that “Ada” signed. “Provider”, which is on the trusted list of ' +
      'Belgium, vouches for the name “Ada”.',
  );
  expect(toneOf(found.report)).toBe('ok');
  expect(JSON.stringify(found.report)).not.toMatch(/qualified/i);
});

it.each([
  [{ 2010: 'undersupervision' }, true, 'certificate_listed', 'undersupervision'],
  [{ 2010: 'accredited', 2021: 'granted' }, false, 'certificate_listed', 'accredited'],
  [{ 2016: 'granted', 2021: 'withdrawn' }, true, 'certificate_listed', 'granted'],
  [{ 2016: 'granted', 2021: 'withdrawn' }, false, 'service_withdrawn_since', 'granted'],
  [{ 2016: 'granted', 2019: 'withdrawn' }, true, 'service_not_approved', 'withdrawn'],
  [{ 2016: 'withdrawn', 2021: 'granted' }, false, 'service_not_approved', 'withdrawn'],
  [{ 2010: 'supervisionrevoked' }, true, 'service_not_approved', 'supervisionrevoked'],
  [{ 2010: 'unheardof' }, true, 'service_not_approved', 'unheardof'],
  [{ 2021: 'granted' }, true, 'service_not_yet_listed', 'notlisted'],
])('judges a 2020 signature by %j, time proven: %s', async (history, isProven, code, status) => {
  const lists = listOf([service(ca.root, 'CA/QC', history), ...(isProven ? [tsa()] : [])]);
  expect(await verify(stamped, lists)).toMatchObject({
    report: { verdict: 'valid' },
    code,
    trusted: code === 'certificate_listed',
    trust_list: { status, time_is_proven: isProven },
  });
});

it('takes no signer from a service for time, for websites or of another kind', async () => {
  for (const other of [
    service(ca.root, 'TSA/QTST'),
    service(ca.root, 'Certstatus/OCSP/QC'),
    service(ca.root, 'CA/QC', undefined, ['ForWebSiteAuthentication']),
    service((await newAuthority('Listed CA')).root, 'CA/QC'),
  ]) {
    const found = await verify(plain, listOf([other]));
    expect(found).toMatchObject({ trusted: false, trust_list: null });
  }
});

it('takes no time from a CA, nor from an authority that was withdrawn by then', async () => {
  const by = await ca.issue({ commonName: 'Clock' }, TIMESTAMPING);
  const own = await signedForm(formPdf(), signer, { stamp: { by, at: year(2020) } });
  const lists = listOf([service(ca.root, 'CA/QC'), tsa({ 2016: 'granted', 2019: 'withdrawn' })]);
  for (const pdf of [own, stamped]) {
    const found = await verify(pdf, lists);
    expect(found).toMatchObject({
      trust_list: { time_is_proven: false },
      timestamp_trust_list: null,
      checks: { timestamp: { state: 'warn' } },
    });
    expect(found.checks.chain.detail).toContain("the signer's claim");
  }
});

it('takes no time from a withdrawn authority, which could have dated it back', async () => {
  const withdrawn = { 2016: 'granted', 2021: 'withdrawn' };
  const under = (...clocks) =>
    verify(stamped, listOf([service(ca.root, 'CA/QC', withdrawn), ...clocks]));
  for (const clocks of [[tsa(withdrawn)], [tsa(), tsa(withdrawn)]]) {
    const found = await under(...clocks);
    expect(found).toMatchObject({ trusted: false, checks: { timestamp: { state: 'warn' } } });
    expect(found.checks.timestamp.detail).toContain('2021-01-01');
  }
  expect((await under(tsa({ ...withdrawn, 2022: 'granted' }))).trusted).toBe(true);
});

it.each([
  ['CA/QC', ['ForeSignatures', 'ForeSeals'], { 2016: 'withdrawn' }, false],
  ['CA/QC', ['ForeSeals'], { 2016: 'withdrawn' }, true],
  ['CA/PKC', ['ForeSignatures'], { 2016: 'deprecatedatnationallevel' }, true],
  ['CA/QC', ['ForeSignatures'], { 2021: 'granted' }, true],
])('weighs a second entry for the key: %s for %j, %j', async (type, uses, history, trusted) => {
  const granted = service(ca.root, 'CA/QC', undefined, ['ForeSignatures']);
  const services = [granted, service(ca.root, type, history, uses)];
  for (const ordered of [services, services.toReversed()])
    expect((await verify(plain, listOf(ordered))).trusted).toBe(trusted);
});

it.each([
  [2019, true, 'service_not_approved'],
  [2021, false, 'service_withdrawn_since'],
  [2021, true, 'certificate_listed'],
])('judges by a list that closed in %d, time proven: %s', async (closed, isProven, code) => {
  const lists = listOf(isProven ? [tsa()] : []);
  const [open] = listOf([service(ca.root, 'CA/QC')]).lists;
  const issued_at = year(closed).toISOString();
  lists.lists.push({ ...open, country: 'UK', issued_at, next_update: null });
  expect(await verify(stamped, lists)).toMatchObject({
    code,
    trusted: code === 'certificate_listed',
  });
});

it("does not let a listed issuer's customer issue certificates", async () => {
  const pdf = await signedForm(formPdf(), await signer.asAuthority().issue({ commonName: 'Eve' }));
  expect(await verify(pdf, listOf([service(ca.root, 'CA/QC')]))).toMatchObject({
    trusted: false,
    code: 'certificate_may_not_issue',
  });
});

it('goes by the nearest listed service, and not by a root above it', async () => {
  const pdf = await signedForm(formPdf(), await signer.asAuthority().issue({ commonName: 'Eve' }));
  const nearer = service(signer.certificate, 'CA/QC', { 2016: 'withdrawn' });
  expect(await verify(pdf, listOf([service(ca.root, 'CA/QC'), nearer]))).toMatchObject({
    trusted: false,
    trust_list: { status: 'withdrawn' },
  });
});

it('finds a revocation, though only the list has the issuer', async () => {
  const pdf = await signedForm(formPdf(), { ...signer, chain: [] });
  const revoked = [{ serial: signer.certificate.serial, at: year(2019) }];
  const crl = await issueCrl(ca.issuer, year(2023), year(2024), revoked);
  const withCrl = updated(pdf, {
    1: objectText(pdf, 1).replace('/Type', '/DSS << /CRLs [30 0 R] >> /Type'),
    30: stream(Buffer.from(crl).toString('latin1')),
  });
  const lists = listOf([service(ca.root, 'CA/QC')]);
  expect((await verify(pdf, lists)).trusted).toBe(true);
  expect((await verify(withCrl, lists)).report.verdict).toBe('invalid');
});

it('uses a stale list, and calls it stale', async () => {
  const found = await verify(plain, listOf([service(ca.root, 'CA/QC')], 2021));
  expect(found).toMatchObject({ trusted: true, trust_list: { stale: true } });
  expect(found.report.headline).toContain('is stale: a newer one was due on 2021-01-01');
});

it('asks for the lists once, and only for an unknown issuer', async () => {
  let calls = 0;
  const load = async () => {
    calls += 1;
    return listOf([]);
  };
  expect(await verify(plain, load, [ca.root])).toMatchObject({ trusted: true, trust_list: null });
  expect(calls).toBe(0);
  await verify(stamped, load);
  expect(calls).toBe(1);
});

it('still judges the file where the lists cannot be had, and says so', async () => {
  const found = await verify(stamped, () => Promise.reject(new FreeSignError('x', 'No answer.')));
  expect(found).toMatchObject({ report: { verdict: 'valid' }, code: 'lists_unavailable' });
  expect(found.checks.chain.detail).toContain('No answer.');
});

it("names a list's country", () =>
  expect(['EL', 'UK', '<b>'].map((code) => countryName(code))).toEqual([
    'Greece',
    'United Kingdom',
    '<b>',
  ]));
