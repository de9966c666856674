import type { ReactNode, Ref } from 'react';
import { useTranslations } from 'use-intl';
import { PREFILLED, roleOf, shownRole, type DraftField, type DraftSigner } from './draft.ts';
import { hasOptions, KINDS, shownLabel } from './field-kinds.ts';

interface Props {
  /** The first control. */
  ref: Ref<HTMLSelectElement>;
  field: DraftField;
  signers: DraftSigner[];
  /** Why the file cannot take the field as it is. */
  problem: string | undefined;
  onChange: (changes: Partial<DraftField>) => void;
  onClose: () => void;
}

/** The choice of who fills in a field. */
export function OwnerOptions({
  signers,
  mayBePrefilled,
}: {
  signers: DraftSigner[];
  mayBePrefilled: boolean;
}): ReactNode {
  const t = useTranslations('composing');
  const nameOf = ({ isMe, name }: DraftSigner, role: string): string => {
    if (isMe) return t('field.roleOfMe', { role });
    return name ? t('field.roleOfName', { role, name }) : role;
  };
  return (
    <>
      {signers.map((signer, i) => (
        <option key={signer.key} value={signer.key} dir="auto">
          {nameOf(signer, shownRole(roleOf(signer, i), t))}
        </option>
      ))}
      {mayBePrefilled && <option value={PREFILLED}>{t('field.prefilled')}</option>}
    </>
  );
}

interface ValueProps extends Pick<Props, 'field' | 'onChange'> {
  caption?: string;
  isRequired?: boolean;
  testId?: string;
}

/** What a field holds when the request goes out. */
export function ValueInput(props: ValueProps): ReactNode {
  const t = useTranslations('composing');
  const { field, onChange, caption, isRequired, testId = 'field-value-input' } = props;
  const { type, value = '', options = [] } = field;
  if (type === 'checkbox')
    return (
      <label className="tick">
        <input
          type="checkbox"
          checked={value === true}
          onChange={({ target }) => onChange({ value: target.checked })}
          data-testid={testId}
        />
        {caption ? <bdi>{caption}</bdi> : t('field.ticked')}
      </label>
    );
  const control = {
    value: String(value),
    onChange: ({ target }: { target: { value: string } }) => onChange({ value: target.value }),
    required: isRequired,
    'data-testid': testId,
  };
  // A browser's spelling check may send what is typed to its maker.
  const typing = { ...control, dir: 'auto', spellCheck: false, autoComplete: 'off' };
  return (
    <label className="field">
      {caption ? (
        <span>
          <bdi>{caption}</bdi>
        </span>
      ) : (
        t(field.owner === PREFILLED ? 'field.says' : 'field.default')
      )}
      {type === 'text' && <input {...typing} />}
      {type === 'multiline' && <textarea {...typing} rows={2} />}
      {hasOptions(type) && (
        <select {...control}>
          <option value="">{t('field.nothing')}</option>
          {options.filter(Boolean).map((option, i) => (
            <option key={i} dir="auto">
              {option}
            </option>
          ))}
        </select>
      )}
    </label>
  );
}

/** Whose the selected field is, what it is called, and what it may hold. */
export function FieldSettings(props: Props): ReactNode {
  const { ref, field, signers, problem, onChange, onClose } = props;
  const t = useTranslations('composing');
  const { takesValue = false } = KINDS[field.type];
  const name = t(`kinds.${field.type}`);
  const setOptions = (lines: string): void =>
    onChange({ options: lines.split('\n'), value: undefined });
  return (
    <div
      className="field-settings"
      role="group"
      aria-label={name}
      onKeyDown={({ key }) => key === 'Escape' && onClose()}
      data-testid="field-settings"
    >
      {problem && <p className="notice fail">{problem}</p>}
      <label className="field">
        {t('field.owner')}
        <select
          ref={ref}
          value={field.owner}
          onChange={({ target }) => onChange({ owner: target.value, isGuess: false })}
          data-testid="field-owner-select"
        >
          <OwnerOptions signers={signers} mayBePrefilled={takesValue} />
        </select>
      </label>
      <label className="field">
        {t('field.label')}
        <input
          value={field.hasOwnLabel || !field.label ? field.label : shownLabel(field, t)}
          placeholder={name}
          onChange={({ target }) => onChange({ label: target.value, hasOwnLabel: true })}
          dir="auto"
          maxLength={200}
          spellCheck={false}
          data-testid="field-label-input"
        />
      </label>
      {hasOptions(field.type) && field.existing === undefined && !field.buttons && (
        <label className="field">
          {t('field.options')}
          <textarea
            value={field.options?.join('\n')}
            onChange={({ target }) => setOptions(target.value)}
            dir="auto"
            rows={2}
            spellCheck={false}
            data-testid="field-options-input"
          />
        </label>
      )}
      {takesValue && <ValueInput field={field} onChange={onChange} />}
      <div className="row apart">
        {takesValue && (
          <label className="tick">
            <input
              type="checkbox"
              checked={field.required}
              onChange={({ target }) => onChange({ required: target.checked })}
              data-testid="field-required-checkbox"
            />
            {t('field.required')}
          </label>
        )}
        <button type="button" onClick={onClose} data-testid="field-done-button">
          {t('field.done')}
        </button>
      </div>
    </div>
  );
}
