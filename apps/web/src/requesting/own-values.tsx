import type { ReactNode } from 'react';
import type { Edited } from '../filling/use-history.ts';
import { withField, type Draft, type DraftField } from './draft.ts';
import { labelOf } from './field-kinds.ts';
import { ValueInput } from './field-settings.tsx';
import { sendersFields } from './template-draft.ts';

/** All that the sender fills in, in one place, so that nothing is overlooked on a far page. */
export function OwnValues({ state: { value: draft, edit } }: { state: Edited<Draft> }): ReactNode {
  const groups = sendersFields(draft);
  if (groups.length === 0) return null;
  const change = (fields: DraftField[], changes: Partial<DraftField>): void =>
    edit(
      (now) => fields.reduce((next, { id }) => withField(next, id, changes), now),
      `value ${fields[0]?.id}`,
    );
  return (
    <fieldset className="stack tight signer" data-testid="own-values">
      <legend>You fill in</legend>
      {groups.map(
        ([field, ...others]) =>
          field && (
            <ValueInput
              key={field.id}
              field={field}
              caption={labelOf(field)}
              isRequired={field.required}
              onChange={(changes) => change([field, ...others], changes)}
              testId="own-value-input"
            />
          ),
      )}
      <p className="hint">This becomes part of the page, so no signer can change it.</p>
    </fieldset>
  );
}
