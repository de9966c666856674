import type { SignAnswer } from '@freesign/evidence';
import type { Report } from '@freesign/pdf';
import type { DocumentSummary } from './local-document.ts';
import type { Wording } from './pdf-wording.ts';

type Section = Report['sections'][number];

/** A row without a value is left out. */
export function section(heading: string, rows: Record<string, unknown>): Section {
  const filled = Object.entries(rows).filter(
    ([, value]) => typeof value === 'number' || (typeof value === 'string' && value),
  );
  return { heading, rows: filled.map(([label, value]) => [label, String(value)]) };
}

interface Signer {
  name: string;
  email: string;
  title?: string;
  signerCount?: number;
}

/** The page is written with the first signature, and cannot know whether others will follow. */
function headingFor(
  { t, apart }: Wording,
  total: number,
  serviceName: string,
): Pick<Report, 'title' | 'subtitle'> {
  const service = apart(serviceName);
  if (total === 1) return { title: t('title'), subtitle: t('subtitle', { service }) };
  return { title: t('first.title'), subtitle: t('first.subtitle', { service, total }) };
}

/** The page that follows a document that had no signature before. */
export function completionCertificate(
  { name, email, title, signerCount = 1 }: Signer,
  document: DocumentSummary,
  { evidence, request_fingerprint: seen, ...signed }: SignAnswer,
  wording: Wording,
): Report {
  const { language, t, timeOf } = wording;
  const provedAt = evidence.schema === 'free-sign.com/evidence/v1' && evidence.otp_verified_at;
  const { issuer } = signed.receipt_files['signforge_receipt.vc.json'];
  const accepted = seen?.accept_language;
  return {
    ...headingFor(wording, signerCount, issuer.name ?? issuer.id),
    language,
    isPublic: true,
    qrUrl: signed.verification_url,
    sections: [
      section(t('document.heading'), {
        [t('document.title')]: title,
        [t('document.pages')]: document.pageCount,
        [t('document.size')]: t('document.bytes', { size: document.size }),
        [t('document.originalHash')]: document.sha256,
      }),
      section(t('signer.heading'), {
        [t('signer.name')]: name,
        [t('signer.email')]: email,
        [t('signer.proved')]: provedAt
          ? t('signer.withCodeAt', { time: timeOf(provedAt) })
          : t('signer.withPasskey'),
        [t('signer.opened')]: evidence.document_viewed_at && timeOf(evidence.document_viewed_at),
        [t('signer.signed')]: timeOf(evidence.created_at),
        [t('signer.consent')]: evidence.consent_version,
        [t('signer.consentHash')]: evidence.consent_text_sha256,
      }),
      section(t('fingerprint.heading'), {
        [t('fingerprint.ip')]: seen?.ip,
        [t('fingerprint.forwardedFor')]: seen?.x_forwarded_for?.join(', '),
        [t('fingerprint.country')]: seen?.cf?.country,
        [t('fingerprint.userAgent')]: seen?.user_agent,
        [t('fingerprint.platform')]: seen?.sec_ch_ua_platform?.replaceAll('"', ''),
        [t('fingerprint.language')]: accepted === '*' ? undefined : accepted,
        [t('fingerprint.origin')]: seen?.referer,
      }),
      section(t('verification.heading'), {
        [t('verification.link')]: signed.verification_url,
        [t('verification.envelope')]: evidence.envelope_id,
        [t('verification.receipt')]: signed.receipt_id,
        [t('verification.payloadHash')]: signed.payload_hash,
      }),
    ],
    footnote: t('footnote'),
  };
}
