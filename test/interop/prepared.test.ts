import { readFileSync } from 'node:fs';
import { intentForPosition } from '@freesign/client';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import { saved } from '../support/files.ts';
import { pdfsig, pyHanko, textOf, tool } from '../support/judges.ts';
import { archivePdf, formPdf, simplePdf } from '../support/pdfs.ts';
import { fillFor, openDocument, OWN_FORM, prepareFrom, TAGGED_LEASE } from '../support/prepared.ts';
import { freesign, useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';
import { changedPixels, VIEWERS } from '../support/viewers.ts';

const server = useServer();

async function signAs(position, pdf, byLabel = {}, { password, ...choices } = {}) {
  const summary = await (await openDocument(pdf, password)).summary();
  const fill = fillFor(summary.request, position, byLabel);
  const intent = intentForPosition(summary, position, {
    name: `Signer Number${position}`,
    fill,
    ...choices,
  });
  return (await signBytes(server, pdf, { ...intent, password })).pdf;
}

async function expectAccepted(pdf, signatures) {
  const [verdicts] = await pyHanko(server.caFile, saved(pdf));
  const accepted = { intact: true, valid: true, trusted: true, allowed: true };
  expect(verdicts).toMatchObject(Array(signatures).fill(accepted));
  expect(verdicts.map(({ changes }) => changes)).not.toContain('OTHER');
  const report = await verifyPdf(bytesSource(pdf));
  expect(report).toMatchObject({ verdict: 'valid' });
  expect(report.headline).not.toMatch(/lies over|draws something/);
  expect(report.signatures.map(({ checks }) => checks.evidence.state)).toEqual(
    Array(signatures).fill('ok'),
  );
}

const ANSWERS = {
  1: { Phone: '555 0100', Parking: true },
  2: { Pets: 'A cat', Floor: 'Top', Payment: 'Yearly' },
};

it.each([
  [1, 2],
  [2, 1],
])('signs a tagged lease as %i and then as %i', async (first, second) => {
  const change = ({ label }) => (label === 'Notes' ? { required: false } : {});
  const { pdf, record } = await prepareFrom(TAGGED_LEASE, { change });
  const half = await signAs(first, pdf, ANSWERS[first]);
  const recordPage = (bytes) => textOf(saved(bytes), '-f', '2');
  expect((await recordPage(half)).match(/^Not signed$/gm)).toHaveLength(1);
  const whole = await signAs(second, half, ANSWERS[second]);
  await expectAccepted(whole, 2);
  expect(await recordPage(whole)).not.toMatch(/^Not signed$|Completion/m);
  expect(await recordPage(whole)).toMatch(/Signer Number1[^]*@[^]*Signer Number2[^]*@/);
  expect(await (await openDocument(whole)).summary()).toMatchObject({
    pageCount: 2,
    request: record,
  });

  const { fields } = await (await openDocument(whole)).form();
  expect(fields.filter(({ readOnly }) => !readOnly)).toEqual([]);
  const pets = fields.find(({ label }) => label === 'Pets');
  expect(pets.value).toBe('A cat');
  for (const [viewer, show] of Object.entries(VIEWERS)) {
    const [before, after] = [await show(saved(pdf), 1), await show(saved(whole), 1)];
    const { inside } = changedPixels(before, after, pets.widgets);
    expect([viewer, ...inside.map((pixels) => pixels > 10)]).toEqual([viewer, false, true]);
  }
});

it("lets a later signer fill the form's own fields, and draws the others into the page", async () => {
  const change = ({ existing }) => {
    if (existing === 'rent') return { position: 0, value: '950' };
    return existing === 'deposit' ? false : { position: 2 };
  };
  const { pdf } = await prepareFrom(OWN_FORM, { change });
  const listed = JSON.parse((await freesign(['fields', saved(pdf), '--json'])).stdout);
  expect(listed.map(({ name, role }) => [name.replace(/_.*/, ''), role])).toEqual([
    ['pets', 'Signer 2'],
    ['tenant.town', 'Signer 2'],
    ['land', 'Signer 2'],
    ['note', 'Signer 2'],
    ['sign', 'Signer 2'],
    ['FreeSign', 'Signer 1'],
  ]);
  const inRent = ['-x', '72', '-y', '182', '-W', '200', '-H', '20', '-l', '1'];
  expect((await textOf(saved(pdf), ...inRent)).trim()).toBe('950');
  expect(await textOf(saved(pdf))).toContain('1800');
  expect((await tool('qpdf', ['--check', saved(pdf)])).status).toBe(0);

  const answers = { pets: 'Cat', 'tenant.town': 'Lund', land: 'Sweden' };
  const whole = await signAs(2, await signAs(1, pdf), answers);
  await expectAccepted(whole, 2);
  expect((await textOf(saved(whole))).match(/Lund/g)).toHaveLength(2);
});

it('adds only signatures to a file that is signed already', async () => {
  const earlier = await signBytes(server, formPdf());
  const { pdf, record } = await prepareFrom(earlier.pdf);
  expect(record).toMatchObject({ recordPages: 0, roles: [{ signature: 'Tenant' }, {}] });
  await expectAccepted(await signAs(1, await signAs(2, pdf)), 3);
});

it('keeps an encrypted file encrypted', async () => {
  const path = saved(simplePdf());
  await tool('qpdf', ['--encrypt', 'open', 'owner', '256', '--', '--replace-input', path]);
  const password = 'open';
  const { pdf, tail } = await prepareFrom(readFileSync(path), { password });
  expect(Buffer.from(tail).toString('latin1')).not.toMatch(/Not signed|age1/);
  const whole = await signAs(2, await signAs(1, pdf, {}, { password }), {}, { password });
  // pyHanko fails on any field lock in an encrypted file.
  expect(await pdfsig(saved(whole), password)).toEqual(Array(2).fill('Signature is Valid.'));
  const report = await verifyPdf(bytesSource(whole), { password });
  expect(report).toMatchObject({ verdict: 'valid', signatures: [{}, {}] });
});

it('gives twenty signers a place each, on three record pages', async () => {
  const { pdf, record } = await prepareFrom(archivePdf(2), { signers: 20 });
  expect(record.recordPages).toBe(3);
  let signed = pdf;
  for (const position of [20, 1, 9]) signed = await signAs(position, signed);
  await expectAccepted(signed, 3);
});
