import { refuse, type FieldType } from '@freesign/domain';
import { roleAt, type RequestFieldType } from '@freesign/pdf';
import type { DocumentSummary } from '../local-document.ts';
import type { Intent } from '../signature-plan.ts';

/** The server knows fewer types than a prepared file has. */
function typeOnWire(type: RequestFieldType): FieldType {
  if (type === 'multiline' || type === 'dropdown') return 'text';
  return type === 'radio' ? 'checkbox' : type;
}

/**
 * The intent of the signer at a position of a prepared file. `intent.fill` holds what they entered,
 * by field name. Their name, initials, the date and their row of the record page fill themselves.
 */
export function intentForPosition<Given extends Omit<Intent, 'email'>>(
  { request, emptyFields }: DocumentSummary,
  position: number,
  intent: Given,
): Given & Required<Pick<Intent, 'target' | 'position' | 'fieldTypes'>> {
  const role = roleAt(request, position);
  if (!emptyFields.some(({ name }) => name === role.signature)) {
    refuse(
      'field_not_signable',
      `The signature field of "${role.name}" in this file is signed or locked already. ` +
        'If that was not you, tell the sender.',
      { reason: 'turn' },
    );
  }
  const fieldTypes = [...new Set(role.fields.map(({ type }) => typeOnWire(type)))];
  return { ...intent, position, target: { field: role.signature }, fieldTypes };
}
