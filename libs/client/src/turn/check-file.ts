import { mustBeNewestVersion, refuse, type RequestField } from '@freesign/domain';
import type { InvitationAnswer } from '@freesign/evidence';
import type { PdfReport } from '@freesign/verifier';
import type { DocumentSummary } from '../local-document.ts';

/**
 * After a signature a file can take no other kind of field, and each recipient adds only their own.
 */
export function checkFieldsFit(
  { allowance, pageCount }: DocumentSummary,
  fieldsByRecipient: readonly (readonly RequestField[])[],
): void {
  if (!allowance.newField)
    refuse('pdf_fields_locked', 'An earlier signature locks this PDF against new fields.');
  const beyond = fieldsByRecipient.flat().find(({ page }) => page > pageCount);
  if (beyond)
    refuse(
      'page_out_of_range',
      `The request has a field on page ${beyond.page}, and this PDF has ${pageCount}.`,
      { page: beyond.page, count: pageCount },
    );
  const needsMoreThanASignature = (fields: readonly RequestField[]): boolean =>
    fields.length > 1 || fields.some(({ type }) => type !== 'signature');
  if (allowance.restriction && fieldsByRecipient.some(needsMoreThanASignature)) {
    refuse(
      'fields_not_allowed',
      'This PDF is signed or restricted already, ' +
        'so each recipient can have one signature field and no other.',
    );
  }
}

/**
 * The file must be the expected version. Its hash is only the last signer's claim, so `verify` must
 * also find every signature so far in it, under the server's CA, and nothing changed.
 */
export async function checkFileForTurn(
  invitation: InvitationAnswer,
  summary: DocumentSummary,
  verify: () => Promise<PdfReport>,
): Promise<PdfReport | undefined> {
  mustBeNewestVersion(invitation, summary.sha256);
  const { recipient, recipients } = invitation;
  if (recipient.position === 1) {
    const fieldsByRecipient = recipients.map(({ fields }) => fields);
    checkFieldsFit(summary, fieldsByRecipient);
    if (summary.signatureCount === 0) return undefined;
  }
  const report = await verify();
  if (report.verdict === 'invalid' || report.verdict === 'modified')
    refuse('earlier_signature_broken', `${report.headline} Tell the sender.`, {
      findings: report.headline_findings,
    });
  for (const { name, envelope_id } of recipients.slice(0, recipient.position - 1)) {
    const holds = report.signatures.some(
      (signature) =>
        signature.envelope_id === envelope_id &&
        signature.trusted &&
        signature.checks.evidence.state === 'ok',
    );
    if (!holds)
      refuse(
        'earlier_signature_broken',
        `The signature of ${name} cannot be confirmed in this file. Tell the sender.`,
        { reason: 'named', name },
      );
  }
  return report;
}
