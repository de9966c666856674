import { newAuthority, signedForm } from '../../../../test/support/forgery.ts';
import {
  formPdf,
  objectText,
  simplePdf,
  stream,
  updated,
  widget,
} from '../../../../test/support/pdfs.ts';
import { bytesSource, finding, levelOf, namesPage, sentenceOf, verifyPdf } from '../index.ts';
import { AUDIT } from './audit.ts';
import { CATALOGUE } from './catalogue.ts';
import { CERTIFICATES } from './certificates.ts';
import { CHANGES } from './changes.ts';
import { EVIDENCE } from './evidence.ts';
import { HEADLINES } from './headlines.ts';
import { LASTING } from './lasting.ts';
import { LISTS } from './lists.ts';
import { PROOFS } from './proofs.ts';
import { REQUESTS } from './requests.ts';
import { SIGNATURES } from './signatures.ts';
import { TIMES } from './times.ts';
import { WITNESSES } from './witnesses.ts';

const each = (names, value) => Object.fromEntries(names.split(' ').map((name) => [name, value]));
const nested = finding('bytes_changed');
const ada = { name: 'Ada', sealed_for: null };
/** A value for every parameter that any code has. */
const SAMPLE = {
  ...each('algorithm format root issuer name authority hash email origin member key', 'Text'),
  ...each('attachment sha256 subtype field role sealed_for', 'Text'),
  ...each('page height object event count entry size signed total position', 7),
  ...each('time renew_by not_before not_after', '2020-02-03T04:05:06.000Z'),
  ...each('cause change revocation original issued log proof', nested),
  ...each('signers claimed', [ada]),
  listed: { country: 'BE', provider: 'Text', service: 'Text' },
  country: 'EL',
  provider: 'Text',
  since: '2020-02-03T04:05:06.000Z',
  ...each('shown value', 'Text'),
  message: 'A message.',
  caveats: [nested],
  names: ['Ada'],
  missing: [{ role: null, position: 2 }],
  signature: { ...ada, kind: 'signature', named_by: 'signer' },
  kind: 'signature',
  act: 'seal',
  status: 'declined',
  trusted: true,
};
const CODES = Object.keys(CATALOGUE);
const sample = (code) => sentenceOf({ code, params: SAMPLE });

describe('the catalogue', () => {
  it('has a whole sentence for every code', () => {
    for (const code of CODES) {
      expect(code).toMatch(/^[a-z][a-z0-9]*(_[a-z0-9]+)*$/);
      expect(sample(code)).toMatch(code.startsWith('heading_') ? /^[A-Z].*”$/ : /^[A-Z“\d].*\.$/);
      expect(sample(code)).not.toMatch(/undefined|null|\[object|NaN| {2}/);
    }
  });

  it('has no code in two topics, and no sentence under two codes', () => {
    const topics = [
      AUDIT,
      CERTIFICATES,
      CHANGES,
      EVIDENCE,
      HEADLINES,
      LASTING,
      LISTS,
      PROOFS,
      REQUESTS,
      SIGNATURES,
      TIMES,
      WITNESSES,
    ];
    expect(topics.flatMap(Object.keys).sort()).toEqual(CODES.toSorted());
    expect(new Set(CODES.map(sample)).size).toBe(CODES.length);
  });

  it('shortens a long list of signers', () => {
    const signers = [...'ABCDEF'].map((name) => ({ name, sealed_for: null }));
    expect(sentenceOf(finding('pdf_signed', { signers }))).toBe(
      'This is the document that “A”, “B”, “C”, “D” and 2 others signed.',
    );
  });
});

it('tells by the parameters, and not by the words, whether a change names its page', () => {
  const change = finding('annotation_added', { subtype: 'Text', page: 2 });
  expect(namesPage(change)).toBe(true);
  expect(namesPage(finding('forbidden_annotation', { change }))).toBe(true);
  expect(namesPage(finding('field_filled', { field: 'Total of page 2' }))).toBe(false);
});

describe('a report', () => {
  let ca, pdf;
  beforeAll(async () => {
    ca = await newAuthority();
    pdf = await signedForm(formPdf(), await ca.issue({ commonName: 'Ada' }));
  });

  /** The report as JSON carries it, once each sentence is shown to follow from its finding. */
  async function verify(bytes) {
    const original = await verifyPdf(bytesSource(bytes), { roots: [ca.root] });
    const report = JSON.parse(JSON.stringify(original));
    expect(report.headline_findings.map(sentenceOf).join(' ')).toBe(report.headline);
    expect(report.statement_findings.map(sentenceOf)).toEqual(report.statements);
    for (const { checks, changes, overlays, overlay_findings } of report.signatures) {
      expect(overlay_findings.map(sentenceOf)).toEqual(overlays);
      for (const check of Object.values(checks))
        expect(sentenceOf(check.finding)).toBe(check.detail);
      for (const change of changes) expect(sentenceOf(change.finding)).toBe(change.description);
    }
    return report;
  }

  it('has findings for the headline, its caveats, each check and each change', async () => {
    const filled = updated(pdf, { 6: widget('Rent', 'Tx', '72 600 272 620', '/V (950)') });
    const { headline_findings, signatures } = await verify(filled);
    expect(headline_findings).toEqual([
      { code: 'pdf_signed', params: { signers: [ada] } },
      { code: 'caveat_fields_filled', params: {} },
    ]);
    expect(Object.values(signatures[0].checks).map((check) => check.finding.code)).toEqual([
      'bytes_unchanged',
      'certificate_trusted',
      'no_timestamp',
      'no_ots_proof',
      'no_evidence',
      'no_receipt',
    ]);
    expect(signatures[0].changes).toMatchObject([
      { finding: { code: 'field_filled', params: { field: 'Rent' } } },
    ]);
  });

  it('nests the cause of a verdict, and lists overlays', async () => {
    const listing = (number) => objectText(pdf, number).replace('7 0 R]', '7 0 R 90 0 R]');
    const patch = widget('Patch', 'Sig', '70 690 300 720');
    const report = await verify(updated(pdf, { 1: listing(1), 3: listing(3), 90: patch }));
    expect(report.headline_findings).toEqual([
      {
        code: 'pdf_modified',
        params: {
          signature: SAMPLE.signature,
          cause: { code: 'field_added', params: { field: 'Patch' } },
        },
      },
    ]);
    expect(report.signatures[0].overlay_findings).toEqual([
      { code: 'overlay_on_text', params: { page: 1 } },
    ]);
  });

  it('has findings for statements and for the level of proof', async () => {
    const attachment = 'signforge_receipt.vc.json';
    const report = await verify(
      simplePdf({
        catalog: `/Names << /EmbeddedFiles << /Names [(${attachment}) 6 0 R] >> >>`,
        objects: { 6: '<< /EF << /F 7 0 R >> >>', 7: stream('{}') },
      }),
    );
    expect(report.statement_findings).toEqual([
      { code: 'loose_receipt_broken', params: { attachment } },
    ]);
    expect(levelOf('strong').finding).toEqual({ code: 'proof_strong', params: {} });
  });
});
