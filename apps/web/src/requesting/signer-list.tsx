import { MAX_RECIPIENTS } from '@freesign/domain';
import type { CSSProperties, ReactNode } from 'react';
import type { Edited } from '../filling/use-history.ts';
import {
  roleOf,
  withAnotherSigner,
  withEarlierSigner,
  withoutSigner,
  withSigner,
  type Draft,
  type DraftField,
  type DraftSigner,
} from './draft.ts';
import { colourOf } from './field-kinds.ts';
import { PersonInputs } from './person-inputs.tsx';

interface Props {
  state: Edited<Draft>;
  /** The sender turns to this signer, so the next field is theirs. */
  onOwner: (key: string) => void;
  onShowField: (field: DraftField) => void;
}

function Signer(props: Props & { signer: DraftSigner; index: number }): ReactNode {
  const { state, signer, index } = props;
  const { value: draft, edit } = state;
  const { key, isMe } = signer;
  const role = roleOf(signer, index);
  const fields = draft.fields.filter(({ owner }) => owner === key);
  const [first] = fields;
  return (
    <fieldset
      className="stack tight signer"
      style={{ '--box': colourOf(draft, key) } as CSSProperties}
      onFocus={() => props.onOwner(key)}
      data-testid="recipient"
    >
      <legend>
        <span className="swatch">{index + 1}</span> <bdi>{role}</bdi>
      </legend>
      {!isMe && (
        <PersonInputs
          person={signer}
          kind="recipient"
          onChange={(changes) => edit((now) => withSigner(now, key, changes), `type ${key}`)}
        />
      )}
      {isMe && <p className="hint">This is you. You sign under your name and address below.</p>}
      <div className="row small-actions">
        <button
          type="button"
          className="quiet"
          onClick={() => edit((now) => withSigner(now, key, { isMe: !isMe }))}
          data-testid="this-is-me-button"
        >
          {isMe ? 'This is someone else' : 'This is me'}
        </button>
        {first && (
          <button type="button" className="quiet" onClick={() => props.onShowField(first)}>
            {fields.length === 1 ? '1 field' : `${fields.length} fields`}
          </button>
        )}
        {index > 0 && (
          <button
            type="button"
            className="quiet"
            onClick={() => edit((now) => withEarlierSigner(now, index))}
          >
            Move up
          </button>
        )}
        {draft.signers.length > 1 && (
          <button
            type="button"
            className="quiet"
            onClick={() => edit((now) => withoutSigner(now, key))}
          >
            Remove
          </button>
        )}
      </div>
      {!fields.some(({ type }) => type === 'signature') && (
        <p className="hint">Place their signature, or we find a free spot for it.</p>
      )}
    </fieldset>
  );
}

/** Who signs, in which order. */
export function SignerList(props: Props): ReactNode {
  const { value: draft, edit } = props.state;
  const add = (): void => {
    const next = withAnotherSigner(draft);
    edit(() => next);
    props.onOwner(next.signers.at(-1)?.key ?? '');
  };
  return (
    <>
      {draft.signers.map((signer, index) => (
        <Signer key={signer.key} {...props} signer={signer} index={index} />
      ))}
      <div className="row apart">
        {draft.signers.length < MAX_RECIPIENTS && (
          <button type="button" onClick={add} data-testid="add-recipient-button">
            Add a signer
          </button>
        )}
        {draft.signers.length > 1 && !draft.isByHand && (
          <label className="tick">
            <input
              type="checkbox"
              checked={draft.order === 'any'}
              onChange={({ target: { checked } }) =>
                edit((now) => ({ ...now, order: checked ? 'any' : 'in_order' }))
              }
              data-testid="any-order-checkbox"
            />
            In any order
          </label>
        )}
      </div>
    </>
  );
}
