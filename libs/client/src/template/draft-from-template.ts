import { refuse } from '@freesign/domain';
import { FieldError, SENDER, type FieldSpec, type Placement } from '@freesign/pdf';
import { listed, loosely } from '../fill-from-text.ts';
import type { RequestDraft } from '../request/request-draft.ts';
import { contentsOf, type Values } from './blanks.ts';
import type { Template, TemplateField } from './template.ts';

type Signer = RequestDraft['signers'][number];

/** The people and values of one request. A term that is left out is the template's. */
export interface TemplateUse extends Omit<RequestDraft, 'fields'> {
  /** With it, the sender signs in the template's `senderRoles` where nobody else is given. */
  senderEmail?: string;
  /** They become part of the page, so no signer can change them. */
  values?: Values;
}

export interface TemplateDraft extends RequestDraft {
  /** The labels of the fields that stay empty, and that no signer can fill in. */
  unfilled: string[];
}

/** A field that only paints over a tag. */
export function coverOf(tag: Placement): FieldSpec {
  return { type: 'text', position: SENDER, placement: tag, tags: [tag] };
}

/**
 * Gives each signer the fields of their role, and draws the sender's values into the page. Nobody
 * has looked at the result, so nothing is guessed: a field without a role is only a sole signer's,
 * and never one made from a found line. Whether a text fits is known after `prepareToSend`.
 */
export function draftFromTemplate(template: Template, use: TemplateUse): TemplateDraft {
  const { values = {}, senderEmail, ...terms } = use;
  const me = senderEmail ? { name: use.senderName, email: senderEmail } : undefined;
  const signers = castSigners(template, use.signers, me);
  const contents = contentsOf(template, values);
  const fields: FieldSpec[] = [];
  const unfilled = new Set<string>();
  for (const [index, field] of template.fields.entries()) {
    const { source, role, isSenders, ...spec } = field;
    const position = contents.has(index) ? SENDER : positionOf(field, signers);
    if (position !== SENDER) {
      fields.push({ ...spec, position });
      continue;
    }
    const ownName = isSenders && spec.type === 'name' ? use.senderName : undefined;
    const value = contents.get(index) ?? spec.value ?? ownName;
    if (value === undefined && isSenders && spec.required) {
      const message = `The field "${spec.label}" is for the sender. Give it a value.`;
      throw new FieldError('field_required', message, spec.label, {
        reason: 'sender',
        label: spec.label,
      });
    }
    if (value === undefined && source !== 'line') unfilled.add(spec.label);
    if (contents.has(index) || isSenders) fields.push({ ...spec, position, value });
    else if (role === null) fields.push(...(spec.tags ?? []).map(coverOf));
  }
  return {
    ...terms,
    title: terms.title ?? template.title,
    message: terms.message ?? template.message,
    order: terms.order ?? template.order,
    remindEveryDays: (terms.remindEveryDays ?? template.remindEveryDays) || undefined,
    signers,
    fields: [...fields, ...(template.hiddenTags ?? []).map(coverOf)],
    unfilled: [...unfilled],
  };
}

const plays = ({ role }: Signer, name: string): boolean => loosely(role ?? '') === loosely(name);

function positionOf({ role, source, isSenders }: TemplateField, signers: Signer[]): number {
  if (role !== null) return signers.findIndex((signer) => plays(signer, role)) + 1;
  return signers.length === 1 && source !== 'line' && !isSenders ? 1 : SENDER;
}

/** The roles that must have a signer. One that was only read off a line or a form need not. */
export function requiredRoles({ roles, fields }: Template): string[] {
  return roles.filter((role) => {
    const own = fields.filter((field) => field.role === role);
    return own.length === 0 || own.some(({ source }) => source === 'tag' || source === 'template');
  });
}

/** The signers in the order given, each with their role. */
function castSigners(template: Template, given: readonly Signer[], me?: Signer): Signer[] {
  const signers = given.map((signer) => ({ ...signer }));
  const twice = signers.find(
    ({ role }, i) => role && signers.findIndex((other) => plays(other, role)) !== i,
  );
  if (twice)
    refuse(
      'invalid_recipient',
      `Two signers have the role "${twice.role}". A role is one person.`,
      { reason: 'role_twice', role: twice.role },
    );
  const open = (): string[] =>
    requiredRoles(template).filter((role) => !signers.some((signer) => plays(signer, role)));

  for (const role of open()) {
    if (me && template.senderRoles.includes(role))
      signers.splice(template.roles.indexOf(role), 0, { ...me, role });
  }
  // Signers without a role take the open ones where that leaves no doubt who is who.
  const [roles, unnamed] = [open(), signers.filter(({ role }) => !role)];
  const isPlain = roles.length === 1 || roles.every((role) => /^Signer \d+$/.test(role));
  if (isPlain && roles.length === unnamed.length)
    for (const [i, signer] of unnamed.entries()) signer.role = roles[i];
  for (const [role, language] of template.languages ?? []) {
    const signer = signers.find((each) => plays(each, role));
    if (signer) signer.language ??= language;
  }

  if (open().length > 0)
    refuse(
      'role_without_signer',
      `This PDF has fields for ${listed(open())}. Name a signer for each role.`,
      { roles: open() },
    );
  return signers;
}
