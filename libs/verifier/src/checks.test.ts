import { issueCrl, OID, signCms } from '@freesign/crypto';
import { newAuthority, signedForm, year } from '../../../test/support/forgery.ts';
import { formPdf, objectText, stream, updated, widget } from '../../../test/support/pdfs.ts';
import * as der from '../../crypto/src/der.ts';
import { encodingOf, membersOf, readTlv } from '../../crypto/src/tlv.ts';
import { bytesSource, verifyPdf } from './index.ts';

let ca, signer, pdf;
beforeAll(async () => {
  ca = await newAuthority();
  signer = await ca.issue({ commonName: 'Signer' });
  const clock = await ca.issue({ commonName: 'Clock' }, { purpose: 'timestamping' });
  pdf = await signedForm(formPdf(), signer, { stamp: { by: clock, at: year(2020) } });
});

async function verify(bytes) {
  const { verdict, signatures } = await verifyPdf(bytesSource(bytes), { roots: [ca.root] });
  const [{ checks, overlay_findings }] = signatures;
  const { cms, chain } = checks;
  return { verdict, cms: cms.finding.code, chain: chain.finding, overlays: overlay_findings };
}

describe('a CMS', () => {
  const partsOf = (cms) => membersOf(membersOf(membersOf(readTlv(cms))[1])[0]).map(encodingOf);
  const signerOf = (parts) => encodingOf(membersOf(readTlv(parts[4]))[0]);

  let pdf;
  beforeAll(async () => {
    pdf = await signedForm(formPdf(), signer);
  });

  /** The file, with one member of its SignedData replaced. */
  function rewritten(index, change) {
    const { 1: hex, index: at } = /<(3082[\da-f]+)>/.exec(pdf.toString('latin1'));
    const parts = partsOf(Buffer.from(hex, 'hex'));
    const data = der.sequence(...parts.with(index, change(parts)));
    const cms = der.sequence(der.oid(OID.signedData), der.context(0, data));
    const copy = Buffer.from(pdf);
    copy.write(Buffer.from(cms).toString('hex').padEnd(hex.length, '0'), at + 1);
    return copy;
  }

  it('with two sound signers is unsupported, and with a broken one invalid', async () => {
    const beside = (other) =>
      verify(rewritten(4, (parts) => der.setOf(signerOf(parts), other ?? signerOf(parts))));
    expect(await beside()).toMatchObject({ verdict: 'unsupported', cms: 'several_signers' });
    const other = await signCms({ detachedSha256: new Uint8Array(32) }, signer);
    expect(await beside(signerOf(partsOf(other.encode())))).toMatchObject({
      verdict: 'invalid',
      cms: 'bytes_changed',
    });
  });

  it.each(['Pay 1,000', ''])('that is detached and holds %j is invalid', async (text) => {
    const content = der.context(0, der.octets(Buffer.from(text)));
    const bytes = rewritten(2, () => der.sequence(der.oid(OID.data), content));
    expect(await verify(bytes)).toMatchObject({ verdict: 'invalid', cms: 'detached_with_content' });
  });
});

describe('for a signature of 2020, a revocation list', () => {
  async function withCrl(from, to, revoked) {
    const crl = await issueCrl(ca.issuer, year(from), year(to), revoked);
    return verify(
      updated(pdf, {
        1: objectText(pdf, 1).replace('/Type', '/DSS << /CRLs [30 0 R] >> /Type'),
        30: stream(Buffer.from(crl).toString('latin1')),
      }),
    );
  }

  it.each([
    [2018, 2019, 'revocation_data_outdated'],
    [2019, 2021, 'revocation_not_listed'],
    [2022, 2023, 'revocation_not_listed'],
  ])('from %i to %i gives %s', async (from, to, code) => {
    expect((await withCrl(from, to)).chain.params.revocation.code).toBe(code);
  });

  it('proves a revocation though it has expired, and only by the whole serial', async () => {
    const { serial } = signer.certificate;
    const entry = (bytes) => ({ serial: bytes, at: year(2017) });
    const near = [serial.subarray(1), Uint8Array.of(1, ...serial)].map(entry);
    expect((await withCrl(2018, 2019, near)).verdict).toBe('valid');
    expect((await withCrl(2018, 2019, [...near, entry(serial)])).verdict).toBe('invalid');
  });
});

it('reads a page anew once a revision has replaced its content', async () => {
  const withField = (file, number) => {
    const listing = (at) => objectText(file, at).replace('7 0 R', `7 0 R ${number} 0 R`);
    const field = widget(`Patch${number}`, 'Sig', '300 300 400 320');
    return updated(file, { 1: listing(1), 3: listing(3), [number]: field });
  };
  const once = withField(pdf, 90);
  expect((await verify(withField(once, 91))).overlays).toEqual([]);
  const [, contents] = /\/Contents (\d+)/.exec(objectText(pdf, 3));
  const moved = updated(once, { [contents]: stream('BT /F 12 Tf 305 305 Td (Some words) Tj ET') });
  expect((await verify(withField(moved, 91))).overlays).toEqual([
    { code: 'overlay_on_text', params: { page: 1 } },
  ]);
});
