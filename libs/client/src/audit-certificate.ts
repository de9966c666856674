import { FreeSignError } from '@freesign/crypto';
import { dataOf, readableTime, type AuditEvent } from '@freesign/domain';
import { vouchingInWords, type Bundle, type Fingerprint } from '@freesign/evidence';
import { reportAsPdf, Typesetter, type FontLoader, type Report } from '@freesign/pdf';
import { checkBundle } from '@freesign/verifier';
import { section } from './completion-certificate.ts';

/** What each event means, with # for the signer's position. */
const HAPPENED: Record<string, string> = {
  'request.created': 'The sender made the request',
  'turn.opened': 'It became the turn of signer #',
  'turn.signed': 'Signer # finished',
  'turn.ignored': 'A signature for a withdrawn turn was set aside',
  'turn.reset': 'The sender had the turn of signer # done again',
  'recipient.reminded': 'The sender reminded signer #',
  'recipient.corrected': 'The sender corrected the address of signer #',
  'request.completed': 'Everyone had signed',
  'request.terms_set': 'The sender set its terms',
  'request.reminded': 'A reminder fell due',
  'request.confirmed': 'A party verified the finished file',
  'request.reopened': 'The sender reopened the request',
  'request.restored': 'The sender let the earlier finished file stand',
  'request.cancelled': 'The sender cancelled the request',
  'request.expired': 'The request expired',
  'turn.declined': 'Signer # declined',
  'turn.disputed': 'A party said that the turn of signer # was wrong',
  'turn.held': 'Signer # took the newest version to sign',
  'part.stored': "A signer's encrypted part was stored",
  'link.opened': 'The link was opened',
  'link.replaced': 'The sender replaced the link',
  'result.fetched': 'A party fetched the finished file',
  'files.expiring': 'The encrypted file was about to be deleted',
  'files.deleted': 'The encrypted file was deleted',
  'files.purged': 'The store let go of the encrypted file',
  'person.erased': "A person's data was erased",
  'mail.due': 'A mail fell due',
  'mail.sent': 'A mail went out',
  'mail.refused': 'A mail was refused',
  'envelope.created': 'The ceremony began',
  'session.bound': 'A browser took the ceremony over',
  'signer.added': 'The signer gave their address',
  'otp.sent': 'A code was mailed',
  'otp.failed': 'A wrong code was entered',
  'otp.verified': 'The right code was entered',
  'otp.moved': 'A code that was entered earlier on this device was used',
  'envelope.signed': 'The signer consented and signed',
  'envelope.sealed': 'The signature was sealed',
  'anchor.updated': 'The OpenTimestamps proof was updated',
  'envelope.finalized': 'The signer attested the finished file',
};

const FOOTNOTE =
  'This certificate was drawn from the proof bundle, on the device of whoever held it. It is ' +
  'a summary for reading. The proof is the signed PDF with that bundle, which anyone can verify.';

function trail(heading: string, events: readonly AuditEvent[]): Report['sections'][number] {
  const row = (event: AuditEvent): [string, string] => {
    const ip = (dataOf(event).request_fingerprint as Fingerprint | undefined)?.ip;
    const what =
      HAPPENED[event.event_type]?.replace('#', String(dataOf(event).position)) ?? event.event_type;
    return [
      readableTime(event.created_at),
      `${event.seq}. ${what}${ip ? `, from ${ip}` : ''} (${event.event_hash.slice(0, 12)})`,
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
export async function auditCertificate(bundle: Bundle, fonts: FontLoader): Promise<Uint8Array> {
  const failure = Object.values(await checkBundle(bundle, {})).find(
    ({ state }) => state === 'fail',
  );
  if (failure)
    throw new FreeSignError('invalid_bundle', `The proof bundle does not hold. ${failure.detail}`, {
      params: { reason: 'broken', findings: failure.finding && [failure.finding] },
    });
  const { vc, transparency, envelopes = [], request } = bundle;
  const { envelopeTitle, documentHash, signedDocumentHash, sender, signers, envelopeId } =
    vc.credentialSubject;
  const person = ({ name, email }: { name?: string | null; email?: string | null }): string =>
    [name, email].filter(Boolean).join(', ');
  const head = transparency?.signed_tree_head;
  const sections = [
    section('Document', {
      Title: envelopeTitle,
      'Original SHA-256': documentHash.value,
      'Signed SHA-256': signedDocumentHash?.value,
      'Who vouches for it': request && vouchingInWords(vouchersIn(vc)),
      [request ? 'Request' : 'Envelope']: envelopeId,
      'Verify at': vc.id,
      'Issuer key': vc.issuer.id,
    }),
    section('People', {
      Sender: request && sender && person(sender),
      ...Object.fromEntries(
        signers.map((signer, i) => [`Signer ${positionOf(bundle, i)}`, person(signer)]),
      ),
    }),
    ...(request ? [trail('The request', request.audit_events)] : []),
    ...envelopes.map(({ audit_events }, i) =>
      trail(
        request ? `The ceremony of signer ${positionOf(bundle, i)}` : 'The ceremony',
        audit_events,
      ),
    ),
    section(
      'Transparency log',
      head
        ? {
            Entry: `${transparency.entry_id} of ${head.tree_size}`,
            'Leaf hash': transparency.leaf_hash,
            'Root hash': head.root_hash,
            'Tree head signed': head.timestamp,
            'Log key': head.log_id,
          }
        : { Entry: 'None yet, when the bundle was made' },
    ),
  ];
  const subtitle = `Receipt issued in the name of ${vc.issuer.name ?? vc.issuer.id}`;
  return reportAsPdf(
    {
      title: 'Audit Certificate',
      subtitle,
      qrUrl: vc.id.slice(0, 300),
      sections,
      footnote: FOOTNOTE,
    },
    new Typesetter(fonts),
  );
}
