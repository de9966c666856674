// A recipient's fields in the PDF. Their values are drawn on this device, and never sent.
import { normalizeName, refuse, type FieldType } from '@freesign/domain';
import type { InvitationAnswer } from '@freesign/evidence';
import {
  initialsOf,
  type FieldValue,
  type Mark,
  type NewField,
  type SignatureTarget,
} from '@freesign/pdf';
import type { DocumentSummary } from '../local-document.ts';
import type { Intent } from '../signature-plan.ts';
import { signingDate } from '../signing-time.ts';
import { intentForPosition } from './position.ts';

/** What the recipient entered, by each field's place in their list, from 0. */
export type TypedValues = Record<number, string | boolean>;

/** The PDF fields that stand for one recipient's fields in the request. */
interface RecipientFields {
  signature: NewField;
  /** `index` is the field's place in the recipient's list. */
  others: (NewField & { index: number })[];
}

/** What a field shows where the recipient types nothing. Give `api.now()` for the server's day. */
export function defaultValue(
  type: FieldType,
  name: string,
  locale?: string,
  now = new Date(),
): string | boolean {
  if (type === 'checkbox') return false;
  if (type === 'date') return signingDate(now, { locale });
  if (type === 'initials') return initialsOf(normalizeName(name));
  return type === 'text' ? '' : normalizeName(name);
}

function fieldsOf(
  requestId: string,
  { position, fields }: InvitationAnswer['recipients'][number],
): RecipientFields {
  const prefix = `FreeSign_${requestId.slice(4, 12)}_${position}`;
  const main = fields.findIndex(({ type }) => type === 'signature');
  // A PDF signature has one place. Further signatures and initials are text fields that show the
  // same mark.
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

/** A further signature shows the signer's mark, and initials are drawn in the same script. */
function markFor(type: FieldType, chosen: Mark | undefined): Mark | undefined {
  if (type === 'signature') return chosen ?? { kind: 'typed' };
  if (type === 'initials') return { kind: 'typed' };
  return undefined;
}

/** Where a recipient signs whose fields are not in the file, and can no longer be made. */
function targetWithoutFields(
  { signature, others }: RecipientFields,
  { allowance }: DocumentSummary,
): SignatureTarget {
  if (others.length > 0)
    refuse(
      'field_not_found',
      'The first signer did not make your fields in this file. ' +
        'Ask the sender to have that turn done again.',
      { reason: 'not_prepared' },
    );
  const { placement } = signature;
  return placement && allowance.newVisibleField ? { placement } : { invisible: true };
}

/**
 * The first signer's revision makes everyone's fields, since validators accept none later. Each
 * signature locks its signer's.
 */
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
    locale: locale ?? intent.locale,
    email: recipient.email,
    title: invitation.title,
    signerCount: recipients.length,
    fieldTypes: [...new Set(['signature' as const, ...recipient.fields.map(({ type }) => type)])],
  };
  if (invitation.prepared) return intentForPosition(summary, recipient.position, base);
  const makesFields = recipient.position === 1 && !summary.allowance.restriction;
  const hasFields = summary.emptyFields.some(({ name }) => name === own.signature.name);
  if (!makesFields && !hasFields) return { ...base, target: targetWithoutFields(own, summary) };
  const values = recipient.fields.flatMap(({ type }, index): FieldValue[] => {
    const field = own.others.find((other) => other.index === index);
    if (!field) return [];
    const value = typed[index] ?? defaultValue(type, intent.name, locale);
    return [{ name: field.name, value, mark: markFor(type, intent.mark) }];
  });
  const dateFields = own.others
    .filter(({ index }) => recipient.fields[index]?.type === 'date' && typed[index] === undefined)
    .map(({ name }) => name);
  const everyones = recipients
    .map((each) => fieldsOf(request_id, each))
    .flatMap(({ signature, others }) => [...others, signature]);
  return {
    ...base,
    target: { field: own.signature.name },
    values,
    dateFields,
    newFields: makesFields ? everyones : undefined,
  };
}
