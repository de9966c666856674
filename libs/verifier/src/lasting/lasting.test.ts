import { issueCrl, sha256Hex } from '@freesign/crypto';
import { TRUSTED_LISTS_FORMAT } from '@freesign/trust';
import { newAuthority, signedForm, year } from '../../../../test/support/forgery.ts';
import { formPdf, objectText, stream, updated, widget } from '../../../../test/support/pdfs.ts';
import { withStamps, withValidationData } from '../../../../test/support/renewals.ts';
import { bytesSource, toneOf, verifyPdf } from '../index.ts';

const iso = (number) => year(number).toISOString();
const clockOf = (issuer, end) =>
  issuer.issue({ commonName: `Clock ${end}` }, { purpose: 'timestamping', notAfter: year(end) });

// Ada's certificate ends in 2025. She signed in 2020, with a timestamp that lasts until 2030.
let ca, ada, clocks, stranger, signed;
beforeAll(async () => {
  ca = await newAuthority();
  ada = await ca.issue({ commonName: 'Ada' }, { notAfter: year(2025) });
  clocks = {};
  for (const end of [2030, 2045, 2070]) clocks[end] = await clockOf(ca, end);
  stranger = await clockOf(await newAuthority('Other'), 2099);
  signed = await signedForm(formPdf(), ada, { stamp: by(2030, 2020) });
});

const by = (end, made, hash) => ({ by: clocks[end], at: year(made), hash });
const revoking = ({ certificate: { serial } }, when) =>
  issueCrl(ca.issuer, year(when + 1), year(when + 2), [{ serial, at: year(when) }]);

async function inYear(number, pdf, options = {}) {
  const trust = { roots: [ca.root], now: year(number), ...options };
  const report = await verifyPdf(bytesSource(await pdf), trust);
  return { ...report, trusted: report.signatures[0].trusted };
}

describe('a file that was not renewed', () => {
  it("outlives its signer's certificate, and says until when", async () => {
    expect(await inYear(2027, signed)).toMatchObject({
      trusted: true,
      renewed_from: [],
      proof_until: {
        state: 'holds',
        until: iso(2030),
        renew_by: iso(2029),
        limit: 'expiry',
        detail:
          'The proof holds until 2030-01-01. That is the last day of the certificate of ' +
          '“Clock 2030”. To keep it for longer, renew the file by 2029-01-01.',
      },
    });
  });

  it('is due in its last year, and still green', async () => {
    const report = await inYear(2029, signed);
    expect([report.proof_until.state, toneOf(report)]).toEqual(['due', 'ok']);
  });

  it("says why it is not trusted once its timestamp's certificate has ended", async () => {
    const report = await inYear(2060, signed);
    expect(report).toMatchObject({
      verdict: 'valid',
      trusted: false,
      proof_until: { state: 'lapsed', until: iso(2030), renew_by: null },
      signatures: [{ checks: { timestamp: { state: 'warn' } } }],
    });
    expect(report.headline).toContain(
      'The proof ran out on 2030-01-01. That is the last day of the certificate of “Clock 2030”. ' +
        'The file was not renewed before then.',
    );
  });

  it("rests on the signer's certificate where no timestamp counts", async () => {
    const pdf = await signedForm(formPdf(), ada, { stamp: { by: stranger, at: year(2020) } });
    expect((await inYear(2022, pdf)).proof_until).toMatchObject({
      state: 'holds',
      until: iso(2025),
      detail: expect.stringContaining('“Clock 2099” does not count'),
    });
    expect((await inYear(2026, pdf)).proof_until.state).toBe('lapsed');
  });

  it('gets no date from an untrusted issuer, or once it was changed', async () => {
    for (const now of [2022, 2060]) {
      const { proof_until } = await inYear(now, signed, { roots: [] });
      expect(proof_until).toMatchObject({ state: 'unknown', until: null });
    }
    const changed = updated(signed, {
      3: objectText(signed, 3).replace('/Type', '/Rotate 90 /Type'),
    });
    expect(await inYear(2022, changed)).toMatchObject({ verdict: 'modified', proof_until: null });
  });

  it('is not judged at an invalid date', async () => {
    await expect(inYear(NaN, signed)).rejects.toMatchObject({ code: 'invalid_time' });
  });
});

describe('a renewed file', () => {
  it('is trusted through a chain of timestamps, until the last one ends', async () => {
    const pdf = await withStamps(signed, by(2045, 2029), by(2070, 2044));
    expect(await inYear(2060, pdf)).toMatchObject({
      proof_until: { state: 'holds', until: iso(2070) },
      signatures: [{ trusted: true }, { trusted: true }, { trusted: true }],
    });
    expect(await inYear(2071, pdf)).toMatchObject({
      proof_until: { state: 'lapsed', until: iso(2070) },
      signatures: [{ trusted: false }, { trusted: false }, { trusted: false }],
    });
  });

  it.each([
    ['the first', () => [by(2070, 2031)], 2030],
    ['the second', () => [by(2045, 2029), by(2070, 2046)], 2045],
  ])('is not rescued where %s renewal came too late', async (_, stamps, end) => {
    expect(await inYear(2060, withStamps(signed, ...stamps()))).toMatchObject({
      trusted: false,
      proof_until: { until: iso(end), detail: expect.stringContaining('came too late') },
    });
  });

  it('is not rescued by an untrusted authority, nor harmed by one', async () => {
    const once = await withStamps(signed, { by: stranger, at: year(2029) });
    expect(await inYear(2060, once)).toMatchObject({
      trusted: false,
      proof_until: { until: iso(2030), detail: expect.stringContaining('does not count') },
    });
    expect((await inYear(2060, withStamps(once, by(2070, 2040)))).trusted).toBe(false);
    expect((await inYear(2060, withStamps(once, by(2070, 2029)))).trusted).toBe(true);
  });

  it('keeps its longest term after a renewal with a shorter one', async () => {
    const { proof_until } = await inYear(2060, withStamps(signed, by(2070, 2028), by(2045, 2029)));
    expect(proof_until).toMatchObject({ state: 'holds', until: iso(2070) });
  });

  it("needs no timestamp of its own, if it was stamped in its certificate's time", async () => {
    const plain = await signedForm(formPdf(), ada);
    expect((await inYear(2060, withStamps(plain, by(2070, 2024)))).trusted).toBe(true);
    expect(await inYear(2060, withStamps(plain, by(2070, 2026)))).toMatchObject({
      trusted: false,
      proof_until: { until: iso(2025), detail: expect.stringContaining('came too late') },
    });
  });

  it('gets nothing from a timestamp that came before the signature', async () => {
    const pdf = await signedForm(await withStamps(formPdf(), by(2070, 2019)), ada, {
      signature: 90,
    });
    const { signatures, proof_until } = await inYear(2060, pdf);
    expect(signatures.map(({ trusted }) => trusted)).toEqual([true, false]);
    expect(proof_until.state).toBe('lapsed');
  });

  it.each([
    [2015, 2016, true],
    [2015, 2018, false],
  ])('with SHA-1 from %i, renewed in %i: trusted is %s', async (made, renewed, trusted) => {
    const brief = await ca.issue({ commonName: 'Ada' }, { notAfter: year(2016) });
    const weak = await withStamps(await signedForm(formPdf(), brief), by(2030, made, 'sha1'));
    expect(await inYear(2022, withStamps(weak, by(2070, renewed)))).toMatchObject({
      trusted,
      proof_until: { limit: trusted ? 'expiry' : 'weak_algorithm' },
    });
  });

  it('names its earlier hashes only while nothing else was added', async () => {
    const stored = await withValidationData(signed, { certificates: [ca.root.der] });
    const renewed = await withStamps(stored, by(2045, 2029), by(2070, 2044));
    expect((await inYear(2060, renewed)).renewed_from).toEqual([signed, stored].map(sha256Hex));

    const fill = (pdf) => updated(pdf, { 6: widget('Rent', 'Tx', '72 600 272 620', '/V (1)') });
    expect(await inYear(2060, fill(renewed))).toMatchObject({ verdict: 'valid', renewed_from: [] });
    const filledFirst = await inYear(2060, withStamps(fill(stored), by(2070, 2029)));
    expect(filledFirst.renewed_from).toEqual([sha256Hex(fill(stored))]);
  });
});

describe('revocation', () => {
  it.each([
    [2023, true],
    [2028, false],
  ])("of the timestamp's key in 2027, renewed in %i: trusted is %s", async (renewed, trusted) => {
    const crls = [await revoking(clocks[2030], 2027)];
    const pdf = await withValidationData(await withStamps(signed, by(2070, renewed)), { crls });
    expect(await inYear(2029, pdf)).toMatchObject({
      verdict: 'valid',
      trusted,
      proof_until: trusted ? { until: iso(2070) } : { until: iso(2027), limit: 'revocation' },
    });
  });

  it('is not said to precede the signature only because a renewal came late', async () => {
    const pdf = await withValidationData(signed, { crls: [await revoking(ada, 2022)] });
    expect(await inYear(2060, withStamps(pdf, by(2070, 2031)))).toMatchObject({
      verdict: 'valid',
      trusted: false,
      proof_until: { state: 'lapsed' },
    });
  });

  it('cannot be hidden by a later revision', async () => {
    const asStream = (der) => stream(Buffer.from(der).toString('latin1'));
    const catalog = objectText(signed, 1);
    const storing = (list) => catalog.replace('/Type', `/DSS << /CRLs [${list}] >> /Type`);
    const clean = asStream(await issueCrl(ca.issuer, year(2018), year(2021)));
    const proof = asStream(await revoking(ada, 2019));
    const revoked = updated(signed, { 1: storing('30 0 R'), 30: proof });
    for (const objects of [
      { 1: catalog },
      { 1: storing('31 0 R'), 31: clean },
      { 30: clean },
      { 1: storing(`${'31 0 R '.repeat(1000)}30 0 R`), 31: clean },
    ]) {
      const { verdict, signatures } = await inYear(2022, updated(revoked, objects));
      expect([verdict, signatures[0].checks.chain.finding.code]).toEqual([
        'invalid',
        'revoked_before',
      ]);
    }
  });

  it('cannot be pushed out by padding: the file is refused', async () => {
    const crls = Array.from({ length: 5001 }, (_, i) => Buffer.from(`padding ${i}`));
    await expect(inYear(2022, withValidationData(signed, { crls }))).rejects.toMatchObject({
      code: 'pdf_limit_exceeded',
    });
  });
});

describe('an authority whose own key is on a trusted list', () => {
  let listed, pdf;
  beforeAll(async () => {
    listed = await clockOf(await newAuthority('Other'), 2030);
    pdf = await signedForm(formPdf(), ada, { stamp: { by: listed, at: year(2020) } });
  });

  it.each([
    [{ 2016: 'granted' }, true, 2041],
    [{ 2035: 'withdrawn', 2016: 'granted' }, false, 2035],
    [{ 2025: 'withdrawn', 2016: 'granted' }, false, 2025],
  ])('with the history %j is trusted in 2040: %s', async (statuses, trusted, end) => {
    const type = 'TSA/QTST';
    const history = Object.entries(statuses)
      .map(([since, status]) => ({ since: iso(Number(since)), status, type, uses: [] }))
      .reverse();
    const certificates = [Buffer.from(listed.certificate.der).toString('base64')];
    const services = [{ type, provider: 'Provider', name: 'Time', certificates, history }];
    const dates = { issued_at: iso(2039), fetched_at: iso(2039), next_update: iso(2041) };
    const lists = [{ country: 'BE', sequence: 1, ...dates, services }];
    const trustedLists = { format: TRUSTED_LISTS_FORMAT, lists };
    expect(await inYear(2040, pdf, { trustedLists })).toMatchObject({
      trusted,
      proof_until: { until: iso(end), limit: 'trusted_list' },
    });
  });
});
