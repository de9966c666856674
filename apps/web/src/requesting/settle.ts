import { coverOf, type Person, type RequestDraft } from '@freesign/client';
import type { Language, Translator } from '@freesign/messages';
import { SENDER, type FieldSpec, type Placement, type Proposals } from '@freesign/pdf';
import { TranslatedError } from '../language/error-text.ts';
import { PREFILLED, type Draft, type DraftField, type DraftPerson } from './draft.ts';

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
function endOf(day: string, now: Date, t: Translator<'composing'>): string {
  const end = new Date(`${day}T23:59:59`);
  const daysLeft = (end.getTime() - now.getTime()) / 86_400_000;
  if (daysLeft > 0 && daysLeft <= 365) return end.toISOString();
  throw new TranslatedError('invalid_expires_at', t('terms.wrongLastDay'));
}

/** The draft as the library takes it. Its fields keep their indexes, so a refusal finds its box. */
export function settle(
  draft: Draft,
  proposals: Proposals,
  sender: { email: string; language: Language },
  now: Date,
  t: Translator<'composing'>,
): RequestDraft {
  const { title, message, senderName, isByHand } = draft;
  const { language } = sender;
  const me = { name: senderName, email: sender.email };
  const other = (person: DraftPerson): Person => ({
    name: person.name,
    email: person.email,
    language: person.language,
  });
  return {
    ...{ title, message, senderName, language },
    signers: draft.signers.map((signer) => ({
      ...(signer.isMe ? me : other(signer)),
      role: signer.role.trim() || undefined,
    })),
    fields: [
      ...draft.fields.map((field) => specOf(field, draft)),
      ...bareTags(draft, proposals).map(coverOf),
    ],
    // A file that is passed by hand goes one way, and only to those who sign it.
    copies: isByHand ? [] : draft.copies.map(other),
    order: isByHand ? 'in_order' : draft.order,
    expiresAt: draft.expiresOn ? endOf(draft.expiresOn, now, t) : undefined,
    remindEveryDays: draft.remindEveryDays || undefined,
  };
}
