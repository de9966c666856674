import { coverOf, type RequestDraft } from '@freesign/client';
import { FreeSignError } from '@freesign/crypto';
import { SENDER, type FieldSpec, type Placement, type Proposals } from '@freesign/pdf';
import { PREFILLED, type Draft, type DraftField } from './draft.ts';

/** A field as the library takes it. */
export function specOf(field: DraftField, { signers }: Draft): FieldSpec {
  const { type, placement, buttons, existing, tags, value, owner } = field;
  const isTyped = existing === undefined && !buttons;
  return {
    ...{ type, placement, buttons, existing, tags, value },
    position: owner === PREFILLED ? SENDER : signers.findIndex(({ key }) => key === owner) + 1,
    label: field.label.trim() || undefined,
    required: field.required && owner !== PREFILLED,
    options: isTyped ? field.options?.map((each) => each.trim()).filter(Boolean) : field.options,
  };
}

/** A tag whose field was removed is still painted over, as the preview shows it. */
export function bareTags({ fields }: Draft, proposals: Proposals): Placement[] {
  const taken = new Set(fields.flatMap(({ tags = [] }) => tags.map((tag) => JSON.stringify(tag))));
  return proposals.fields
    .flatMap(({ tags = [] }) => tags)
    .filter((tag) => !taken.has(JSON.stringify(tag)) && !proposals.signaturesOnly);
}

/** The end of that day, where the sender is. */
function endOf(day: string, now: Date): string {
  const end = new Date(`${day}T23:59:59`);
  const daysLeft = (end.getTime() - now.getTime()) / 86_400_000;
  if (daysLeft > 0 && daysLeft <= 365) return end.toISOString();
  throw new FreeSignError(
    'invalid_expires_at',
    'The last day to sign must be today or later, and within a year. Change it, or leave it empty.',
  );
}

/** The draft as the library takes it. Its fields keep their indexes, so a refusal finds its box. */
export function settle(
  draft: Draft,
  proposals: Proposals,
  senderEmail: string,
  now: Date,
): RequestDraft {
  const { title, message, senderName, isByHand } = draft;
  const me = { name: senderName, email: senderEmail };
  const copies = draft.copies.map(({ name, email }) => ({ name, email }));
  return {
    ...{ title, message, senderName },
    signers: draft.signers.map(({ isMe, role, name, email }) => ({
      ...(isMe ? me : { name, email }),
      role: role.trim() || undefined,
    })),
    fields: [
      ...draft.fields.map((field) => specOf(field, draft)),
      ...bareTags(draft, proposals).map(coverOf),
    ],
    // A file that is passed by hand goes one way, and only to those who sign it.
    copies: isByHand ? [] : copies,
    order: isByHand ? 'in_order' : draft.order,
    expiresAt: draft.expiresOn ? endOf(draft.expiresOn, now) : undefined,
    remindEveryDays: draft.remindEveryDays || undefined,
  };
}
