import type { SignAnswer } from '@freesign/evidence';
import type { Report } from '@freesign/pdf';
import type { DocumentSummary } from './local-document.ts';
import { signingTime, type Region } from './signing-time.ts';

type Section = Report['sections'][number];

/** A row without a value is left out. */
export function section(heading: string, rows: Record<string, unknown>): Section {
  const filled = Object.entries(rows).filter(
    ([, value]) => typeof value === 'number' || (typeof value === 'string' && value),
  );
  return { heading, rows: filled.map(([label, value]) => [label, String(value)]) };
}

const FOOTNOTE =
  'The signer proved control of the email address; the name is as they typed it. ' +
  'The service received hashes of the document, never the document. ' +
  'This page is a summary: the proof is the digital signature in this file. ' +
  'It is not a qualified electronic signature.';

interface Signer extends Region {
  name: string;
  email: string;
  title?: string;
  signerCount?: number;
}

/** The page is written with the first signature, and cannot know whether others will follow. */
function headingFor(signerCount: number, service: string): Pick<Report, 'title' | 'subtitle'> {
  const signed = `Signed electronically with ${service}`;
  if (signerCount === 1) return { title: 'Certificate of Completion', subtitle: signed };
  return {
    title: 'Record of the first signature',
    subtitle:
      `${signed}. This is signature 1 of the ${signerCount} that were asked for. ` +
      'This page does not show whether the others have signed: verify the file to see that.',
  };
}

/** The page that follows a document that had no signature before. */
export function completionCertificate(
  { name, email, title, timeZone, signerCount = 1 }: Signer,
  document: DocumentSummary,
  { evidence, request_fingerprint: seen, ...signed }: SignAnswer,
): Report {
  const provedAt = evidence.schema === 'free-sign.com/evidence/v1' && evidence.otp_verified_at;
  const shown = (time: string): string => signingTime(time, { timeZone });
  const { issuer } = signed.receipt_files['signforge_receipt.vc.json'];
  return {
    ...headingFor(signerCount, issuer.name ?? issuer.id),
    qrUrl: signed.verification_url,
    sections: [
      section('Document', {
        Title: title,
        Pages: document.pageCount,
        Size: `${document.size} bytes`,
        'Original SHA-256': document.sha256,
      }),
      section('Signer', {
        Name: name,
        'Email address': email,
        'Address proved': provedAt
          ? `With a mailed code, ${shown(provedAt)}`
          : 'With a passkey that was enrolled after a mailed code',
        'Document opened': evidence.document_viewed_at && shown(evidence.document_viewed_at),
        Signed: shown(evidence.created_at),
        Consent: evidence.consent_version,
        'Consent SHA-256': evidence.consent_text_sha256,
      }),
      section('Request fingerprint', {
        'IP address': seen?.ip,
        'Forwarded for, as claimed': seen?.x_forwarded_for?.join(', '),
        'Country, as claimed': seen?.cf?.country,
        'User agent': seen?.user_agent,
        Platform: seen?.sec_ch_ua_platform?.replaceAll('"', ''),
        Language: seen?.accept_language === '*' ? undefined : seen?.accept_language,
        Origin: seen?.referer,
      }),
      section('Verification', {
        'Verify at': signed.verification_url,
        Envelope: evidence.envelope_id,
        Receipt: signed.receipt_id,
        'Payload SHA-256': signed.payload_hash,
      }),
    ],
    footnote: FOOTNOTE,
  };
}
