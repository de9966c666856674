import { PdfFile } from '@freesign/pdf';
import { objectionToSigning } from '@freesign/verifier';
import { fonts } from '../../../test/support/files.ts';
import {
  formPdf,
  ODD_FILES,
  simplePdf,
  stream,
  TEXT,
  updated,
} from '../../../test/support/pdfs.ts';
import { bytesSource, LocalDocument, settleIntent } from './index.ts';
import { rehearsalPlan } from './signature-plan.ts';

const PERSON = { name: 'Test Signer', email: 'signer@example.com' };
const open = (bytes) => LocalDocument.open(bytesSource(bytes), { fonts });
const band = (y, height) => ({ placement: { page: 1, x: 0, y, width: 1, height } });

/** The file with a signature that has no seal, which the rules for revisions do not look at. */
async function signed(bytes, choices = {}) {
  const document = await open(bytes);
  const intent = await settleIntent(document, { ...PERSON, ...choices });
  return Buffer.concat([bytes, (await document.prepare(await rehearsalPlan(intent))).bytes]);
}

const objectionTo = async (pdf, original) =>
  objectionToSigning(await PdfFile.open(bytesSource(pdf)), original.length);

it.each(Object.keys(ODD_FILES))('lets an odd file be signed: %s', async (name) => {
  const original = ODD_FILES[name]();
  expect(await objectionTo(await signed(original), original)).toBeUndefined();
});

it('gives no new object a number that the original refers to', async () => {
  const missing = Array.from({ length: 60 }, (_, i) => 7 + 2 * i);
  const original = simplePdf({
    catalog: '/Outlines 6 0 R',
    objects: { 6: `<< /First [${missing.map((number) => `${number} 0 R`).join(' ')}] >>` },
  });
  // A device that resumes a ceremony prepares without a rehearsal.
  const plan = await rehearsalPlan({ ...PERSON, target: { invisible: true } });
  const prepared = await (await open(original)).prepare(plan);
  const dss = { ca_cert_base64: 'AQ==', chain_base64: [], crl_base64: '', chain_crls_base64: [] };
  const seal = { cms_base64: 'AA==', signer_cert_base64: 'AA==', dss };
  const { tail } = await (await open(original)).complete(prepared, seal);
  const text = Buffer.from(tail).toString('latin1');
  expect(missing.filter((number) => text.includes(`\n${number} 0 obj`))).toEqual([]);
  expect(await objectionTo(Buffer.concat([original, tail]), original)).toBeUndefined();
});

it('refuses new fields that together hide a page', async () => {
  const newFields = [3, 5, 7].map((y) => ({
    name: `Band${y}`,
    kind: 'text',
    ...band(y / 10, 0.1),
  }));
  await expect(signed(simplePdf(), { newFields })).rejects.toThrow('large part of page 1');
});

it('refuses a signature that hides a page together with those before it', async () => {
  const once = await signed(simplePdf(), { target: { invisible: true } });
  const twice = await signed(once, { target: band(0.3, 0.15) });
  await expect(signed(twice, { target: band(0.6, 0.15) })).rejects.toMatchObject({
    code: 'signature_would_not_verify',
    message: expect.stringMatching(/large part of page 1.*smaller/),
  });
  await expect(signed(twice, { target: band(0.6, 0.05) })).resolves.toBeDefined();
});

it('refuses a value for a field that an earlier signature locked', async () => {
  const locking = formPdf({ signature: '/Lock << /Action /Include /Fields [(Rent)] >>' });
  const once = await signed(locking, { target: { field: 'Tenant' } });
  await expect(signed(once, { values: [{ name: 'Rent', value: '1' }] })).rejects.toThrow(/lock/);
});

it('refuses where signing would change something else that is the form too', async () => {
  const original = simplePdf({
    catalog: '/AcroForm 6 0 R /OpenAction 6 0 R',
    objects: { 6: '<< /Fields [] >>' },
  });
  await expect(signed(original, { target: band(0.5, 0.05) })).rejects.toMatchObject({
    code: 'signature_would_not_verify',
    message: expect.stringContaining('new PDF'),
  });
});

it('does not hold against a signer what was changed before they came', async () => {
  const changed = updated(await signed(simplePdf()), { 4: stream(TEXT.replace('900', '950')) });
  expect(await objectionTo(await signed(changed), changed)).toBeUndefined();
});
