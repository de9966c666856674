import { readableTime } from '@freesign/domain';
import { vouchingInWords } from '@freesign/evidence';
import { reportAsPdf, Typesetter, type FontLoader, type Report } from '@freesign/pdf';
import { roleOf, tally, type PdfReport, type RoleReport } from '@freesign/verifier';
import { section } from './completion-certificate.ts';
import { refuse } from './refuse.ts';

/** What the server says of a request, beyond what its file shows. */
export interface RequestFacts {
  title?: string | null;
  sender?: { name: string; email?: string | null };
  /** Said only with `vouched_by`, which names who. */
  confirmed?: boolean;
  vouched_by?: readonly { name: string }[];
  verification_url?: string | null;
}

const FOOTNOTE =
  'This certificate was drawn on the device of whoever held the signed PDF, ' +
  'after every signature ' +
  'in it had been verified there. Each signer proved control of their email address; names are ' +
  'as they were typed. It is a summary for reading: the proof is the PDF with the hash above, ' +
  'which anyone can verify. It is not a qualified electronic signature.';

const PROOF_OF_ADDRESS: Record<string, string> = {
  agreed_with_code: 'With a mailed code',
  agreed_with_passkey: 'With a passkey that was enrolled after a mailed code',
};

function signerSection(role: RoleReport, { signatures }: PdfReport): Report['sections'][number] {
  const signature = signatures.find(({ field }) => field === role.field);
  return section(roleOf(role), {
    Name: role.signer_name,
    'Email address': role.signer_email,
    'Address proved': PROOF_OF_ADDRESS[signature?.checks.evidence.finding?.code ?? ''],
    Signed: role.signed_at && readableTime(role.signed_at),
    Signature:
      signature && [signature.profile, signature.issuer].filter(Boolean).join(', issued by '),
    Envelope: signature?.envelope_id,
  });
}

/**
 * A readable PDF of who signed a finished request, for any party who holds the file. `report` must
 * come from verifying it with the server's CA as a root.
 */
export async function certificateOfReport(
  report: PdfReport,
  facts: RequestFacts,
  fonts: FontLoader,
): Promise<Uint8Array> {
  const { request, headline, sha256 } = report;
  if (!request?.finished || !request.roles.every(({ trusted }) => trusted)) {
    refuse(
      'request_not_completed',
      `Only a file that shows a finished request gets a certificate. ${headline}`,
    );
  }
  const { title, sender, vouched_by: vouchers = [], verification_url: url } = facts;
  const sections = [
    section('Document', {
      Title: title,
      'Sent by': sender && [sender.name, sender.email].filter(Boolean).join(', '),
      'Signed SHA-256': sha256,
      'SHA-256 as sent': request.prepared_sha256,
      Request: request.request_id,
    }),
    ...request.roles.map((role) => signerSection(role, report)),
    section('Verification', {
      'On this device': headline,
      "In the server's record": vouchers.length > 0 && vouchingInWords(vouchers),
      'Verify at': url,
    }),
  ];
  return reportAsPdf(
    {
      title: 'Certificate of Completion',
      subtitle: `Everyone has signed: ${tally(request.signed, request.total)}`,
      qrUrl: url?.slice(0, 300),
      sections,
      footnote: FOOTNOTE,
    },
    new Typesetter(fonts),
  );
}
