import { issueCrl } from '@freesign/crypto';
import { newAuthority, signedForm, year } from '../../../test/support/forgery.ts';
import {
  formPdf,
  latin1,
  objectText,
  stream,
  updated,
  widget,
} from '../../../test/support/pdfs.ts';
import { bytesSource, verifyPdf } from './index.ts';

let ca, signer, clock;
beforeAll(async () => {
  ca = await newAuthority();
  [signer, clock] = [
    await ca.issue({ commonName: 'Signer' }),
    await ca.issue({ commonName: 'Clock' }, { purpose: 'timestamping' }),
  ];
});

async function verify(pdf) {
  const { verdict, headline, signatures } = await verifyPdf(bytesSource(await pdf), {
    roots: [ca.root],
  });
  return { verdict, headline, ...signatures[0] };
}

describe('trust', () => {
  it('is not given to a namesake of the root, nor through a leaf acting as a CA', async () => {
    expect(await verify(signedForm(formPdf(), signer))).toMatchObject({
      verdict: 'valid',
      trusted: true,
      covers_whole_file: true,
      later_changes: 'none',
    });
    for (const issuer of [await newAuthority(), signer.asAuthority()]) {
      expect(
        await verify(signedForm(formPdf(), await issuer.issue({ commonName: 'Impostor' }))),
      ).toMatchObject({
        verdict: 'valid',
        trusted: false,
      });
    }
  });

  it("is judged at a trusted timestamp's time, and at no other's", async () => {
    const expired = await ca.issue({ commonName: 'Signer' }, { notAfter: year(2021) });
    const stranger = await (
      await newAuthority('Other')
    ).issue({ commonName: 'Clock' }, { purpose: 'timestamping' });
    for (const [by, trusted] of [
      [clock, true],
      [stranger, false],
      [undefined, false],
    ]) {
      expect(
        await verify(signedForm(formPdf(), expired, { stamp: by && { by, at: year(2020) } })),
      ).toMatchObject({
        verdict: 'valid',
        trusted,
      });
    }
  });

  it.each([
    [2019, true, { verdict: 'invalid' }],
    [2019, false, { verdict: 'invalid' }],
    [2022, true, { verdict: 'valid', trusted: true }],
    [2022, false, { verdict: 'valid', trusted: false }],
  ])('of a 2020 signature revoked in %i, timestamped: %s', async (revoked, isStamped, expected) => {
    const pdf = await signedForm(formPdf(), signer, {
      stamp: isStamped && { by: clock, at: year(2020) },
    });
    const withCrl = async ({ issuer }) => {
      const crl = await issueCrl(issuer, year(2023), year(2024), [
        { serial: signer.certificate.serial, at: year(revoked) },
      ]);
      return updated(pdf, {
        1: objectText(pdf, 1).replace('/Type', '/DSS << /CRLs [30 0 R] >> /Type'),
        30: stream(Buffer.from(crl).toString('latin1')),
      });
    };
    expect(await verify(withCrl(ca))).toMatchObject(expected);
    expect(await verify(withCrl(await newAuthority()))).toMatchObject({
      verdict: 'valid',
      trusted: true,
    });
  });
});

it('fails a timestamp over something else, or from a certificate for another purpose', async () => {
  for (const stamp of [{ by: clock, over: latin1('other') }, { by: signer }]) {
    expect(
      await verify(signedForm(formPdf(), signer, { stamp: { ...stamp, at: year(2020) } })),
    ).toMatchObject({
      verdict: 'invalid',
      intact: true,
    });
  }
});

it.each([
  ['leaves out more than the signature', ([start, end, rest]) => [start, end + 3, rest - 3]],
  ['stops before its revision does', ([start, end, rest]) => [start, end, rest - 30]],
])('fails a byte range that %s', async (_, range) =>
  expect(await verify(signedForm(formPdf(), signer, { range }))).toMatchObject({
    verdict: 'invalid',
    intact: false,
  }),
);

it('takes no signature that is in no field', async () => {
  const pdf = await signedForm(formPdf(), signer);
  const cleared = updated(pdf, { 7: widget('Tenant', 'Sig', '72 100 272 160') });
  expect(await verifyPdf(bytesSource(cleared))).toMatchObject({
    verdict: 'modified',
    signatures: [],
  });
});

describe('what a signature allows afterwards', () => {
  const reference = (method, parameters) =>
    `/Reference [<< /TransformMethod /${method} /TransformParams << ${parameters} >> >>]`;
  const fill = (pdf) => updated(pdf, { 6: widget('Rent', 'Tx', '72 600 272 620', '/V (100)') });
  const comment = (pdf) =>
    updated(pdf, {
      3: objectText(pdf, 3).replace('7 0 R]', '7 0 R 30 0 R]'),
      30: '<< /Subtype /Text /Rect [0 0 9 9] >>',
    });
  it.each([
    ['', 'valid', 'modified'],
    [reference('DocMDP', '/P 1'), 'modified', 'modified'],
    [reference('DocMDP', '/P 2'), 'valid', 'modified'],
    [reference('DocMDP', '/P 3'), 'valid', 'valid'],
    [reference('FieldMDP', '/Action /Include /Fields [(Rent)]'), 'modified', 'modified'],
    [reference('FieldMDP', '/Action /Exclude /Fields [(Rent)]'), 'valid', 'modified'],
  ])('with %j: a filled field is %s, a comment %s', async (entries, ...expected) => {
    const pdf = await signedForm(formPdf(), signer, { entries });
    expect([(await verify(fill(pdf))).verdict, (await verify(comment(pdf))).verdict]).toEqual(
      expected,
    );
  });
});
