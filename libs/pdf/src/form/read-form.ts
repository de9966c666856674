import type { Signable } from '../sign/signable.ts';
import type { Form } from './form.ts';

/** The document's form. So far it lists only the empty signature fields. */
export function readForm({ emptyFields, allowance }: Signable): Promise<Form> {
  const fields = emptyFields.flatMap(({ name, placement }): Form['fields'] =>
    placement
      ? [
          {
            ...{ name, label: name, type: 'signature', page: placement.page, required: false },
            ...{ value: false, options: [], role: null, readOnly: false, multiline: false },
            ...{ comb: false, multiple: false, editable: false, align: 'left' },
            widgets: [placement],
          },
        ]
      : [],
  );
  const canAdd = !allowance.restriction;
  return Promise.resolve({ fields, hasScripts: false, hasXfa: false, canFill: false, canAdd });
}
