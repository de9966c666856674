import { blanksOf, type Template, type TemplateField } from '@freesign/client';
import { print, printJson } from './terminal.ts';

/** Lists a template's roles and fields. `fill` is what `request --fill` calls a field. */
export function printTemplate(template: Template, json: boolean): void {
  const fillOf = new Map(
    blanksOf(template).flatMap(({ label, fields }) => fields.map((i) => [i, label] as const)),
  );
  if (json) {
    printJson(template.fields.map((field, i) => asJson(template, field, fillOf.get(i))));
    return;
  }
  const roles = template.roles.map((role) =>
    template.senderRoles.includes(role) ? `${role} (the sender)` : role,
  );
  if (roles.length > 0) print(`Roles: ${roles.join(', ')}`);
  for (const [i, field] of template.fields.entries()) {
    const { label, type, placement, role, isSenders, required, options = [], value } = field;
    const owner = isSenders ? 'filled in by the sender' : role && `for ${role}`;
    const traits = [type, `page ${placement.page}`, owner, required && 'required'];
    print(`"${fillOf.get(i) ?? label}": ${traits.filter(Boolean).join(', ')}`);
    if (options.length) print(`  Options: ${options.map((o) => JSON.stringify(o)).join(', ')}`);
    if (value) print(`  Value: ${value === true ? 'yes' : JSON.stringify(value)}`);
  }
}

/** With the members that a form's field has, so that one program reads both. */
function asJson({ roles }: Template, field: TemplateField, fill: string | undefined): object {
  const { label, type, placement, role, isSenders, required, options = [], value } = field;
  const isText = ['initials', 'name', 'date', 'multiline'].includes(type);
  const position = role === null ? null : roles.indexOf(role) + 1;
  return {
    name: field.existing ?? fill ?? label,
    label,
    type: isText ? 'text' : type,
    page: placement.page,
    required,
    value: value ?? (type === 'checkbox' || type === 'signature' ? false : ''),
    options,
    role: isSenders ? null : role,
    position: isSenders ? 0 : position,
    request_type: type,
    option_labels: options,
    read_only: false,
    multiline: type === 'multiline',
    multiple: false,
    editable: false,
    max_length: null,
    fill: fill ?? null,
  };
}
