// A recipient's turn in a request. Field values are drawn on this device, and never sent.
import { FreeSignError } from '@freesign/crypto';
import { mustBeNewestVersion, normalizeName, type RequestField } from '@freesign/domain';
import type { InvitationAnswer } from '@freesign/evidence';
import type { FieldValue, NewField, SignatureTarget } from '@freesign/pdf';
import type { PdfReport } from '@freesign/verifier';
import type { Api } from './api.ts';
import type { DocumentSummary } from './local-document.ts';
import type { Intent } from './signature-plan.ts';

/** What the recipient entered, by each field's place in their list, from 0. */
export type TypedValues = Record<number, string | boolean>;

const refuse = (code: string, message: string): never => {
  throw new FreeSignError(code, message);
};

export function readInvitationLink(link: string): { server: string; token: string } {
  const [, server, token] =
    /^<?(https?:\/\/[^/]+)\/sign\/([\w-]+)\/?(?:[?#].*)?>?$/.exec(link.trim()) ?? [];
  return server && token
    ? { server, token }
    : refuse('invalid_link', 'This is not an invitation link. It looks like https://…/sign/….');
}

export function mustBeMyTurn({ status, recipient }: InvitationAnswer): void {
  if (recipient.status === 'signed') refuse('already_signed', 'You have signed this already.');
  if (status !== 'pending') refuse('request_closed', `This request is ${status}.`);
  if (recipient.status !== 'invited')
    refuse(
      'not_your_turn',
      'Someone else signs before you. You will get a mail when it is your turn.',
    );
}

/** After a signature a file can take no other kind of field, and each recipient adds only their own. */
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
    );
  if (
    allowance.restriction &&
    fieldsByRecipient.some(
      (fields) => fields.length > 1 || fields.some(({ type }) => type !== 'signature'),
    )
  ) {
    refuse(
      'fields_not_allowed',
      'This PDF is signed or restricted already, so each recipient can have one signature field and no other.',
    );
  }
}

/**
 * The file must be the expected version. Its hash is only the last signer's claim, so `verify` must also find
 * every signature so far in it, under the server's CA, and nothing changed.
 */
export async function checkFileForTurn(
  invitation: InvitationAnswer,
  summary: DocumentSummary,
  verify: () => Promise<PdfReport>,
): Promise<PdfReport | undefined> {
  mustBeNewestVersion(invitation, summary.sha256);
  if (invitation.recipient.position === 1)
    checkFieldsFit(
      summary,
      invitation.recipients.map(({ fields }) => fields),
    );
  if (summary.signatureCount === 0 && invitation.recipient.position === 1) return undefined;
  const report = await verify();
  if (report.verdict === 'invalid' || report.verdict === 'modified')
    refuse('earlier_signature_broken', `${report.headline} Tell the sender.`);
  for (const { name, envelope_id } of invitation.recipients.slice(
    0,
    invitation.recipient.position - 1,
  )) {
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
      );
  }
  return report;
}

/** What a field shows where the recipient types nothing. */
export function defaultValue(
  type: RequestField['type'],
  name: string,
  locale?: string,
): string | boolean {
  if (type === 'checkbox') return false;
  if (type === 'date')
    return new Intl.DateTimeFormat(locale, { dateStyle: 'medium' }).format(new Date());
  if (type === 'initials')
    return normalizeName(name)
      .split(/[\s-]/)
      .map((word) => [...word][0] ?? '')
      .join('');
  return type === 'text' ? '' : normalizeName(name);
}

function fieldsOf(
  requestId: string,
  { position, fields }: InvitationAnswer['recipients'][number],
): { signature: NewField; others: (NewField & { index: number })[] } {
  const prefix = `FreeSign_${requestId.slice(4, 12)}_${position}`;
  const main = fields.findIndex(({ type }) => type === 'signature');
  // A PDF signature has one place. Further signatures and initials are text fields that show the same mark.
  const others = fields
    .map(({ type, ...placement }, index) => ({
      name: `${prefix}_${index + 1}_${type}`,
      kind: type === 'checkbox' ? ('checkbox' as const) : ('text' as const),
      placement,
      index,
    }))
    .filter(({ index }) => index !== main);
  return {
    signature: {
      name: `${prefix}_signature`,
      kind: 'signature',
      placement: fields[main],
      locks: others.map(({ name }) => name),
    },
    others,
  };
}

/** The first signer's revision makes everyone's fields, since validators accept none later. Each signature locks its signer's. */
export function intentForTurn(
  invitation: InvitationAnswer,
  summary: DocumentSummary,
  intent: Omit<Intent, 'email'>,
  typed: TypedValues,
  locale?: string,
): Intent {
  const { request_id, recipient, recipients } = invitation;
  const own = fieldsOf(request_id, recipient);
  const base = {
    ...intent,
    email: recipient.email,
    title: invitation.title,
    fieldTypes: [...new Set(['signature' as const, ...recipient.fields.map(({ type }) => type)])],
  };
  const makesFields = recipient.position === 1 && !summary.allowance.restriction;
  if (!makesFields && !summary.emptyFields.some(({ name }) => name === own.signature.name)) {
    if (own.others.length)
      refuse(
        'field_not_found',
        'The first signer did not make your fields in this file. Ask the sender to have that turn done again.',
      );
    const { placement } = own.signature;
    const target: SignatureTarget =
      placement && summary.allowance.newVisibleField ? { placement } : { invisible: true };
    return { ...base, target };
  }
  const values = own.others.map(({ name, index }): FieldValue => {
    const { type } = recipient.fields[index]!;
    const mark =
      type === 'signature'
        ? (intent.mark ?? { kind: 'typed' as const })
        : type === 'initials'
          ? { kind: 'typed' as const }
          : undefined;
    return { name, value: typed[index] ?? defaultValue(type, intent.name, locale), mark };
  });
  const everyones = recipients
    .map((each) => fieldsOf(request_id, each))
    .flatMap(({ signature, others }) => [...others, signature]);
  return {
    ...base,
    target: { field: own.signature.name },
    values,
    newFields: makesFields ? everyones : undefined,
  };
}

/** After finalizing: why the request has not taken the signature, if it has not. The signed file is valid all the same. */
export async function whyTurnIsVoid(
  api: Api,
  token: string,
  finalSha256: string,
): Promise<string | undefined> {
  const { status, superseded_hashes } = await api.call<InvitationAnswer>(
    'GET',
    `/api/sign/${token}`,
  );
  if (!superseded_hashes.includes(finalSha256)) return undefined;
  const cause = /pending|completed/.test(status)
    ? 'your turn was withdrawn, or done on another device'
    : `it is ${status}`;
  return `This signature does not count for the request: ${cause}. Do not pass this file on, and tell the sender.`;
}
