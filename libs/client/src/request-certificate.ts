import { refuse } from '@freesign/domain';
import type { Language } from '@freesign/messages';
import { reportAsPdf, Typesetter, unnamedRole, type FontLoader, type Report } from '@freesign/pdf';
import { type PdfReport, type RoleReport } from '@freesign/verifier';
import { section } from './completion-certificate.ts';
import { loadWording, type Wording } from './pdf-wording.ts';

/** What the server says of a request, beyond what its file shows. */
export interface RequestFacts {
  title?: string | null;
  sender?: { name: string; email?: string | null };
  /** Said only with `vouched_by`, which names who. */
  confirmed?: boolean;
  vouched_by?: readonly { name: string }[];
  verification_url?: string | null;
  /** The reader's. English unless given. */
  language?: Language;
  /** The report's headline in that language. */
  headline?: string;
}

const PROOF_OF_ADDRESS: Record<string, 'withCode' | 'withPasskey'> = {
  agreed_with_code: 'withCode',
  agreed_with_passkey: 'withPasskey',
};

function signerSection(
  role: RoleReport,
  { signatures }: PdfReport,
  { t, apart, timeOf }: Wording,
): Report['sections'][number] {
  const signature = signatures.find(({ field }) => field === role.field);
  const { profile, issuer } = signature ?? {};
  const proof = PROOF_OF_ADDRESS[signature?.checks.evidence.finding?.code ?? ''];
  const { position } = role;
  const ownName = role.role === unnamedRole(position) ? undefined : role.role;
  return section(ownName ?? t('signer.numbered', { position }), {
    [t('signer.name')]: role.signer_name,
    [t('signer.email')]: role.signer_email,
    [t('signer.proved')]: proof && t(`signer.${proof}`),
    [t('signer.signed')]: role.signed_at && timeOf(role.signed_at),
    [t('signer.signature')]:
      profile && issuer
        ? t('signer.issuedBy', { profile: apart(profile), issuer: apart(issuer) })
        : (profile ?? issuer),
    [t('verification.envelope')]: signature?.envelope_id,
  });
}

export function whoVouches(
  [lastSigner, ...confirmers]: readonly { name: string }[],
  { language, t, apart }: Wording,
): string | undefined {
  if (!lastSigner) return undefined;
  const last = apart(lastSigner.name);
  if (confirmers.length === 0) return t('request.unconfirmed', { last });
  const names = confirmers.map(({ name }) => t('request.quoted', { name: apart(name) }));
  return t('request.confirmed', { last, others: new Intl.ListFormat(language).format(names) });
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
      { findings: report.headline_findings },
    );
  }
  const { title, sender, vouched_by: vouchers = [], verification_url: url } = facts;
  const { language } = facts;
  const wording = await loadWording({ language, timeZone: 'UTC' });
  const { t, apart } = wording;
  const sentBy = sender?.email
    ? t('document.sender', { name: apart(sender.name), email: apart(sender.email) })
    : sender?.name;
  const sections = [
    section(t('document.heading'), {
      [t('document.title')]: title,
      [t('document.sentBy')]: sentBy,
      [t('document.signedHash')]: sha256,
      [t('document.sentHash')]: request.prepared_sha256,
      [t('document.request')]: request.request_id,
    }),
    ...request.roles.map((role) => signerSection(role, report, wording)),
    section(t('verification.heading'), {
      [t('verification.onDevice')]: facts.headline ?? headline,
      [t('verification.onServer')]: whoVouches(vouchers, wording),
      [t('verification.link')]: url,
    }),
  ];
  return reportAsPdf(
    {
      language,
      title: t('title'),
      subtitle: t('request.subtitle', { total: request.total }),
      qrUrl: url?.slice(0, 300),
      sections,
      footnote: t('request.footnote'),
    },
    new Typesetter(fonts),
  );
}
