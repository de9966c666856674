import { findSuggestions } from '../find/suggestions.ts';
import { isEmptyContent } from '../form/field-content.ts';
import type { FormField } from '../form/form.ts';
import { readForm } from '../form/read-form.ts';
import type { Signable } from '../sign/signable.ts';
import { DEFAULT_LABELS, typeOfFormField } from './field-specs.ts';
import { findTags } from './find-tags.ts';
import { withRoles } from './line-roles.ts';
import { documentPageCount } from './record-page.ts';
import type { FieldProposal, Proposals } from './request-plan.ts';

/**
 * The fields that a document suggests for a request: its tags, its form's own fields, and, where it
 * has no tags, the lines that ask for a signature, a date, initials or a name.
 */
export async function proposeFields(signable: Signable): Promise<Proposals> {
  const { allowance, request } = signable;
  const signaturesOnly = Boolean(allowance.restriction);
  const own = (await readForm(signable)).fields.filter(({ readOnly }) => !readOnly);
  // The tags of a file that was prepared before are painted over, and its lines have their fields.
  const tags = request || !allowance.newVisibleField ? [] : await findTags(signable);
  const lines = request || tags.length ? [] : withRoles(await linesOf(signable));
  const pageCount = documentPageCount(signable);
  let fields = [...tags, ...own.flatMap(fromForm), ...lines].filter(
    ({ placement }) => placement.page <= pageCount,
  );
  const spellings = new Map<string, string>();
  for (const role of [
    ...(request?.roles ?? []).map(({ name }) => name),
    ...fields.map(({ role }) => role),
  ]) {
    if (role && !spellings.has(role.toLowerCase())) spellings.set(role.toLowerCase(), role);
  }
  fields = fields.map((field) => ({
    ...field,
    role: spellings.get(field.role?.toLowerCase() ?? '') ?? null,
  }));
  if (signaturesOnly) fields = oneSignatureEach(fields);
  const named = new Set(fields.map(({ role }) => role));
  const roles = [...spellings.values()].filter((role) => !signaturesOnly || named.has(role));
  return { roles, fields, signaturesOnly };
}

function fromForm(field: FormField): FieldProposal[] {
  const { name, label, required, role, value, options, widgets } = field;
  const [placement, ...others] = widgets.map(({ page, x, y, width, height }) => ({
    page,
    x,
    y,
    width,
    height,
  }));
  if (!placement) return [];
  const type = field.requestType ?? typeOfFormField(field);
  const proposal: FieldProposal = {
    source: 'form',
    existing: name,
    type,
    label,
    role,
    placement,
    required: required || type === 'signature',
  };
  if (options.length) proposal.options = options.map((option) => option.label);
  if (type === 'radio') proposal.buttons = [placement, ...others];
  if (!isEmptyContent(value)) proposal.value = value;
  return [proposal];
}

async function linesOf(signable: Signable): Promise<FieldProposal[]> {
  return (await findSuggestions(signable))
    .filter(({ source }) => source !== 'field')
    .map(({ kind, label, placement }) => ({
      source: 'line',
      type: kind,
      label: label || DEFAULT_LABELS[kind],
      role: null,
      required: true,
      placement,
    }));
}

function oneSignatureEach(fields: readonly FieldProposal[]): FieldProposal[] {
  const signatures = fields.filter(({ type }) => type === 'signature');
  return signatures.filter(
    ({ role }, i) => !role || signatures.findIndex((other) => other.role === role) === i,
  );
}
