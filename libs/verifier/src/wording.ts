// Words that the page and the command share.
import { sentenceOf } from './findings/catalogue.ts';
import { finding, type Finding, type FindingParams } from './findings/finding.ts';
import type { Check, PdfReport, RoleReport, SignatureReport } from './report.ts';

/** The title of each of a signature's checks. */
export const CHECK_TITLES: Record<keyof SignatureReport['checks'], string> = {
  cms: 'Signature',
  chain: 'Certificate',
  timestamp: 'Timestamp',
  ots: 'OpenTimestamps',
  evidence: 'Evidence',
  receipt: 'Receipt',
};

/** The title of each of a proof bundle's checks. */
export const BUNDLE_TITLES = {
  file: 'File',
  receipt: 'Receipt',
  log: 'Transparency log',
  audit: 'Audit chain',
  witnesses: 'Witnesses',
};

/** The heading of a signature's part of the report: who did what. */
export function headingOf(signature: SignatureReport): Finding {
  const { kind, field, signer_name: name, signer_email: email, sealed_for, trusted } = signature;
  if (!name) return finding('heading_unnamed', { kind, field });
  return finding('heading_named', { act: actOf(signature), trusted, name, email, sealed_for });
}

/** A signature's heading in English. */
export function signerOf(signature: SignatureReport): string {
  return sentenceOf(headingOf(signature));
}

function actOf(signature: SignatureReport): FindingParams['heading_named']['act'] {
  if (signature.kind === 'timestamp') return 'timestamp';
  if (signature.sealed_for) return 'seal';
  return signature.certifies ? 'certification' : 'signature';
}

/** What a role is called. */
export function roleOf({ role, position }: RoleReport): string {
  return role ?? `Signer ${position}`;
}

/** What the signatures allow, and may still mislead a reader. */
const CAUTIONS = new Set<Finding['code']>([
  'field_shows_other_text',
  'form_redraw_stopped',
  'caveat_validation_data_removed',
  'caveat_signature_removed',
]);

/**
 * `ok`, or green, only where there is nothing to add: intact, trusted, finished, nothing hidden.
 */
export function toneOf(report: PdfReport): Exclude<Check['state'], 'info'> {
  const { verdict, signatures, request, headline_findings = [] } = report;
  if (verdict !== 'valid') return verdict === 'invalid' || verdict === 'modified' ? 'fail' : 'warn';
  if (headline_findings.some(({ code }) => CAUTIONS.has(code))) return 'warn';
  const mayLackSignatures =
    request?.finished === false ||
    headline_findings.some(({ code }) => code === 'request_record_unreadable');
  const people = signatures.filter(({ kind }) => kind === 'signature');
  const isPlain = people.every(
    ({ trusted, trust_list, sealed_for, overlays, checks }) =>
      trusted &&
      !(trust_list && sealed_for) &&
      overlays.length === 0 &&
      checks.evidence.state !== 'warn' &&
      checks.cms.state === 'ok',
  );
  return people.length > 0 && isPlain && !mayLackSignatures ? 'ok' : 'warn';
}
