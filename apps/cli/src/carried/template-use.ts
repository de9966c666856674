import {
  blanksOf,
  draftFromTemplate,
  requiredRoles,
  type Template,
  type TemplateDraft,
  type TemplateUse,
} from '@freesign/client';
import { FreeSignError, hasCode, messageOf } from '@freesign/crypto';
import { splitFill } from '../sign/fill.ts';

/** Reads each `--fill LABEL=VALUE`. */
export function readValues(template: Template, given: readonly string[] = []): [string, string][] {
  const labels = blanksOf(template).flatMap(({ label, aliases }) => [label, ...aliases]);
  const known = new Set(labels.map((label) => label.toLowerCase()));
  return given.map((pair) => splitFill(pair, (label) => known.has(label.toLowerCase())));
}

/** A draft, or a refusal that names the flag which is missing. */
export function draftFromFlags(template: Template, use: TemplateUse): TemplateDraft {
  try {
    return draftFromTemplate(template, use);
  } catch (error) {
    if (hasCode(error, 'field_required'))
      throw new FreeSignError('field_required', `${messageOf(error)} Use --fill "LABEL=VALUE".`);
    if (!hasCode(error, 'role_without_signer')) throw error;
    const flags = requiredRoles(template).map((role) => `--to "${role}=Name <address>"`);
    throw new FreeSignError('role_without_signer', `${messageOf(error)} Use ${flags.join(' ')}.`);
  }
}
