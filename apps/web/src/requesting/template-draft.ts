// Between a draft and a template. People never cross: a template knows only their roles.
import { templateOfRecord, type TemplatePlan } from '@freesign/client';
import type { Translator } from '@freesign/messages';
import { SENDER, type Proposals } from '@freesign/pdf';
import { TranslatedError } from '../language/error-text.ts';
import { draftOfTemplate, PREFILLED, roleOf, type Draft } from './draft.ts';
import { labelOf } from './field-kinds.ts';
import { bareTags, specOf } from './settle.ts';

/** What a template keeps of a draft. Without `keepsValues`, the sender's fields are left empty. */
export function planOf(
  draft: Draft,
  proposals: Proposals,
  keepsValues: boolean,
  t: Translator<'templates'>,
): TemplatePlan {
  const roles = draft.signers.map((signer, i) => ({
    name: roleOf({ ...signer, role: signer.role.trim() }, i),
    isSender: signer.isMe,
    language: signer.isMe ? undefined : signer.language,
  }));
  if (new Set(roles.map(({ name }) => name.toLowerCase())).size < roles.length)
    throw new TranslatedError('invalid_recipient', t('sameRole'));
  // `--to ROLE=Name <address>` could not name such a role.
  if (roles.some(({ name }) => /[=<>]/.test(name)))
    throw new TranslatedError(
      'invalid_recipient',
      t('roleCharacters', { characters: '=, <', last: '>' }),
    );
  const fields = draft.fields.map((field) => {
    const spec = specOf(field, draft);
    const isLeftEmpty = spec.value === '' || (spec.position === SENDER && !keepsValues);
    const value = isLeftEmpty ? undefined : spec.value;
    return { ...spec, label: labelOf(field), required: field.required, value };
  });
  return {
    roles,
    fields,
    hiddenTags: bareTags(draft, proposals),
    title: draft.title.trim() || undefined,
    message: draft.message.trim() || undefined,
    order: draft.order,
    remindEveryDays: draft.remindEveryDays,
  };
}

/** A new draft from a saved template. Those whom `earlier` names keep their roles. */
export function draftOfPlan(plan: TemplatePlan, earlier?: Draft): Draft {
  const draft = { ...draftOfTemplate(templateOfRecord(plan)), isFromTemplate: true };
  if (!earlier) return draft;
  const { copies, senderName, senderEmail, expiresOn, isByHand } = earlier;
  const signers = draft.signers.map((signer) => {
    const same = earlier.signers.find((other, i) => roleOf(other, i) === signer.role);
    if (!same) return signer;
    const { name, email, isMe, language = signer.language } = same;
    return { ...signer, name, email, isMe, language };
  });
  const terms = { title: earlier.title || draft.title, message: earlier.message || draft.message };
  return { ...draft, ...terms, signers, copies, senderName, senderEmail, expiresOn, isByHand };
}

/** Whether a draft holds something that starting from this one would lose. */
export function holdsMoreThan(draft: Draft, fresh: Draft): boolean {
  const hasPeople = [...draft.signers, ...draft.copies].some(({ name, email }) => name || email);
  const gist = ({ fields, title, message }: Draft): string =>
    JSON.stringify([
      title.trim(),
      message.trim(),
      fields.map((field) => {
        const { page, x, y, width, height } = field.placement;
        return [labelOf(field), field.value || '', page, x, y, width, height];
      }),
    ]);
  return hasPeople || gist(draft) !== gist(fresh);
}

/** The sender's fields, with those together that show one value in several places. */
export function sendersFields({ fields }: Draft): Draft['fields'][] {
  const groups = new Map<string, Draft['fields']>();
  for (const field of fields.filter(({ owner }) => owner === PREFILLED)) {
    const { id, type, existing, options, value } = field;
    const label = labelOf(field).toLowerCase();
    const isAlone =
      existing !== undefined || label === labelOf({ ...field, label: '' }).toLowerCase();
    const key = isAlone ? id : JSON.stringify([label, type, options, value || '']);
    groups.set(key, [...(groups.get(key) ?? []), field]);
  }
  return [...groups.values()];
}
