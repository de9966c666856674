import { FIELD_TYPES, type FieldType } from '@freesign/domain';
import type { ReactNode } from 'react';
import { FIELD_NAMES } from '../components/field-names.ts';
import type { DraftRecipient } from './draft.ts';

interface Props {
  position: number;
  recipient: DraftRecipient;
  onlySignature: boolean;
  onChange: (changes: Partial<DraftRecipient>) => void;
  onAddField: (type: FieldType) => void;
  onMyself: () => void;
  onEarlier: (() => void) | undefined;
  onRemove: (() => void) | undefined;
}

export function RecipientEditor({
  position,
  recipient: { name, email, fields },
  onlySignature,
  onChange,
  onAddField,
  onMyself,
  onEarlier,
  onRemove,
}: Props): ReactNode {
  const isOffered = (type: string): boolean =>
    !onlySignature || (type === 'signature' && fields.length === 0);
  const types = FIELD_TYPES.filter(isOffered);
  return (
    <fieldset className="stack tight signer" data-testid="recipient">
      <legend>Signer {position}</legend>
      <div className="row">
        <button type="button" className="quiet" onClick={onMyself}>
          This is me
        </button>
        {onEarlier && (
          <button type="button" className="quiet" onClick={onEarlier}>
            Sign earlier
          </button>
        )}
        {onRemove && (
          <button type="button" className="quiet" onClick={onRemove}>
            Remove
          </button>
        )}
      </div>
      <label className="field">
        Name
        <input
          value={name}
          onChange={({ target }) => onChange({ name: target.value })}
          dir="auto"
          autoComplete="off"
          required
          data-testid="recipient-name-input"
        />
      </label>
      <label className="field">
        Email address
        <input
          value={email}
          onChange={({ target }) => onChange({ email: target.value })}
          inputMode="email"
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
          required
          data-testid="recipient-email-input"
        />
      </label>
      <div className="row chips">
        {types.map((type) => (
          <button
            key={type}
            type="button"
            onClick={() => onAddField(type)}
            data-testid={`add-${type}-button`}
          >
            + {FIELD_NAMES[type]}
          </button>
        ))}
      </div>
      {fields.map(({ type, page }, n) => (
        <div key={n} className="row apart hint">
          {FIELD_NAMES[type]}, page {page}
          <button
            type="button"
            className="quiet"
            aria-label={`Delete the ${type} field on page ${page}`}
            onClick={() => onChange({ fields: fields.toSpliced(n, 1) })}
          >
            Delete
          </button>
        </div>
      ))}
    </fieldset>
  );
}
