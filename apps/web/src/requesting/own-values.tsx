import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { Edited } from '../filling/use-history.ts';
import { withField, type Draft, type DraftField } from './draft.ts';
import { shownLabel } from './field-kinds.ts';
import { ValueInput } from './field-settings.tsx';
import { sendersFields } from './template-draft.ts';

/** All that the sender fills in, in one place, so that nothing is overlooked on a far page. */
export function OwnValues({ state: { value: draft, edit } }: { state: Edited<Draft> }): ReactNode {
  const t = useTranslations('composing');
  const groups = sendersFields(draft);
  if (groups.length === 0) return null;
  const change = (fields: DraftField[], changes: Partial<DraftField>): void =>
    edit(
      (now) => fields.reduce((next, { id }) => withField(next, id, changes), now),
      `value ${fields[0]?.id}`,
    );
  return (
    <fieldset className="stack tight signer" data-testid="own-values">
      <legend>{t('field.youFill')}</legend>
      {groups.map(
        ([field, ...others]) =>
          field && (
            <ValueInput
              key={field.id}
              field={field}
              caption={shownLabel(field, t)}
              isRequired={field.required}
              onChange={(changes) => change([field, ...others], changes)}
              testId="own-value-input"
            />
          ),
      )}
      <p className="hint">{t('field.partOfPage')}</p>
    </fieldset>
  );
}
