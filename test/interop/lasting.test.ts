// The EU's validator and ours, with their clocks decades ahead.
import { issueCrl } from '@freesign/crypto';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import { dss } from '../support/dss.ts';
import { saved } from '../support/files.ts';
import { newAuthority, signedForm, year } from '../support/forgery.ts';
import { formPdf } from '../support/pdfs.ts';
import { withStamps, withValidationData } from '../support/renewals.ts';

it('trusts the same files as DSS after their certificates have expired', async () => {
  const [ca, other] = [await newAuthority(), await newAuthority('Other')];
  const clock = (issuer, end) =>
    issuer.issue({ commonName: `Clock ${end}` }, { purpose: 'timestamping', notAfter: year(end) });
  const [first, second, third] = await Promise.all([2030, 2045, 2070].map((end) => clock(ca, end)));
  const ada = await ca.issue({ commonName: 'Ada' }, { notAfter: year(2025) });
  const withCrl = async (pdf, when, revoked = []) => {
    const crl = await issueCrl(ca.issuer, year(when), year(when + 1), revoked);
    return withValidationData(pdf, { certificates: [ca.root.der], crls: [crl] });
  };
  const renewed = async (pdf, by, when) =>
    withStamps(await withCrl(pdf, when), { by, at: year(when) });

  const stamp = { by: first, at: year(2020) };
  const entries = '/Filter /Adobe.PPKLite';
  const signed = await withCrl(await signedForm(formPdf(), ada, { stamp, entries }), 2021);
  const once = await renewed(signed, second, 2029);
  const cases = [
    ['not renewed, in time', signed, 2027, true],
    ['not renewed', signed, 2060, false],
    ['renewed once, in time', once, 2040, true],
    ['renewed once', once, 2060, false],
    ['renewed twice', await renewed(once, third, 2044), 2060, true],
    ['renewed too late', await renewed(signed, third, 2031), 2060, false],
    ['renewed too late the second time', await renewed(once, third, 2046), 2060, false],
    ['renewed by a stranger', await renewed(signed, await clock(other, 2099), 2029), 2060, false],
  ];

  const files = [];
  const ours = [];
  for (const [name, pdf, now] of cases) {
    // DSS wants fresh word on the newest timestamp, which it would otherwise fetch.
    const bytes = await withCrl(pdf, now);
    files.push({ path: saved(bytes), time: year(now) });
    const report = await verifyPdf(bytesSource(bytes), { roots: [ca.root], now: year(now) });
    ours.push([name, report.signatures[0].trusted]);
  }
  const verdicts = await dss(files, { roots: [saved(ca.root.der, 'root.cer')] });
  const theirs = verdicts.map(({ signatures: [{ indication }] }, i) => [
    cases[i][0],
    indication === 'TOTAL_PASSED',
  ]);
  const expected = cases.map(([name, , , isTrusted]) => [name, isTrusted]);
  expect({ ours, theirs }).toEqual({ ours: expected, theirs: expected });
});
