import { FreeSignError } from '@freesign/crypto';
import { dataOf, readableTime, type AuditEvent } from '@freesign/domain';
import type { Bundle, Fingerprint } from '@freesign/evidence';
import { loadTranslator, type Language, type Translator } from '@freesign/messages';
import { reportAsPdf, Typesetter, type FontLoader, type Report } from '@freesign/pdf';
import { checkBundle } from '@freesign/verifier';
import { section } from './completion-certificate.ts';
import { loadWording, type Wording } from './pdf-wording.ts';
import { whoVouches } from './request-certificate.ts';

function trail(
  heading: string,
  events: readonly AuditEvent[],
  t: Translator<'auditCertificate'>,
  { language, apart, timeOf }: Wording,
): Report['sections'][number] {
  const row = (event: AuditEvent): [string, string] => {
    const { request_fingerprint, position } = dataOf(event);
    const ip = (request_fingerprint as Fingerprint | undefined)?.ip;
    const name = event.event_type.replace(/[._](.)/g, (_, next: string) => next.toUpperCase());
    const key = `events.${name}` as 'events.turnOpened';
    const isKnown = event.event_type.includes('.') && t.has(key);
    const what = isKnown ? t(key, { position: String(position) }) : apart(event.event_type);
    const told = ip ? t('eventFrom', { event: what, ip: apart(ip) }) : what;
    return [
      language === 'en' ? readableTime(event.created_at) : timeOf(event.created_at),
      `${event.seq}. ${told} (${apart(event.event_hash.slice(0, 12))})`,
    ];
  };
  return { heading, rows: events.map(row) };
}

/** A receipt that does not say rests on its last signer's word. */
function vouchersIn({ credentialSubject }: Bundle['vc']): { name: string }[] {
  const { signedDocumentVouching, signers } = credentialSubject;
  return signedDocumentVouching?.vouchedBy ?? [{ name: signers.at(-1)?.name ?? '' }];
}

/** The number of the signer of the nth signature. The two differ where they signed in any order. */
function positionOf({ request, envelopes }: Bundle, index: number): number {
  const turn = request?.audit_events
    .filter(({ event_type }) => event_type === 'turn.signed')
    .map(dataOf)
    .find(({ envelope_id }) => envelope_id === envelopes?.[index]?.envelope_id);
  return typeof turn?.position === 'number' ? turn.position : index + 1;
}

/** A readable PDF of a bundle's trail. A bundle that does not hold gets none. */
export async function auditCertificate(
  bundle: Bundle,
  fonts: FontLoader,
  language: Language = 'en',
): Promise<Uint8Array> {
  const failure = Object.values(await checkBundle(bundle, {})).find(
    ({ state }) => state === 'fail',
  );
  if (failure)
    throw new FreeSignError('invalid_bundle', `The proof bundle does not hold. ${failure.detail}`, {
      params: { reason: 'broken', findings: failure.finding && [failure.finding] },
    });
  const t = await loadTranslator(language, 'auditCertificate');
  const wording = await loadWording({ language, timeZone: 'UTC' });
  const { vc, transparency, envelopes = [], request } = bundle;
  const { envelopeTitle, documentHash, signedDocumentHash, sender, signers, envelopeId } =
    vc.credentialSubject;
  const person = ({ name, email }: { name?: string | null; email?: string | null }): string =>
    [name, email].filter(Boolean).join(', ');
  const head = transparency?.signed_tree_head;
  const sections = [
    section(t('headings.document'), {
      [t('labels.title')]: envelopeTitle,
      [t('labels.original')]: documentHash.value,
      [t('labels.signed')]: signedDocumentHash?.value,
      [t('labels.vouching')]: request && whoVouches(vouchersIn(vc), wording),
      [t(request ? 'labels.request' : 'labels.envelope')]: envelopeId,
      [t('labels.verifyAt')]: vc.id,
      [t('labels.issuerKey')]: vc.issuer.id,
    }),
    section(t('headings.people'), {
      [t('labels.sender')]: request && sender && person(sender),
      ...Object.fromEntries(
        signers.map((signer, i) => [
          t('labels.signer', { position: positionOf(bundle, i) }),
          person(signer),
        ]),
      ),
    }),
    ...(request ? [trail(t('headings.request'), request.audit_events, t, wording)] : []),
    ...envelopes.map(({ audit_events }, i) =>
      trail(
        request
          ? t('headings.ceremonyOf', { position: positionOf(bundle, i) })
          : t('headings.ceremony'),
        audit_events,
        t,
        wording,
      ),
    ),
    section(
      t('headings.log'),
      head
        ? {
            [t('labels.entry')]: t('entry', { entry: transparency.entry_id, size: head.tree_size }),
            [t('labels.leaf')]: transparency.leaf_hash,
            [t('labels.root')]: head.root_hash,
            [t('labels.headSigned')]: head.timestamp,
            [t('labels.logKey')]: head.log_id,
          }
        : { [t('labels.entry')]: t('noEntry') },
    ),
  ];
  const subtitle = t('subtitle', { name: wording.apart(vc.issuer.name ?? vc.issuer.id) });
  return reportAsPdf(
    {
      language,
      title: t('title'),
      subtitle,
      qrUrl: vc.id.slice(0, 300),
      sections,
      footnote: t('footnote'),
    },
    new Typesetter(fonts),
  );
}
