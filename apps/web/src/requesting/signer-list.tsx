import { MAX_RECIPIENTS } from '@freesign/domain';
import type { CSSProperties, ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { Edited } from '../filling/use-history.ts';
import {
  roleOf,
  shownRole,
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
  const t = useTranslations('composing');
  const { state, signer, index } = props;
  const { value: draft, edit } = state;
  const { key, isMe } = signer;
  const role = shownRole(roleOf(signer, index), t);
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
      {isMe && <p className="hint">{t('signers.isYou')}</p>}
      <div className="row small-actions">
        <button
          type="button"
          className="quiet"
          onClick={() => edit((now) => withSigner(now, key, { isMe: !isMe }))}
          data-testid="this-is-me-button"
        >
          {isMe ? t('signers.someoneElse') : t('signers.me')}
        </button>
        {first && (
          <button type="button" className="quiet" onClick={() => props.onShowField(first)}>
            {t('signers.fields', { count: fields.length })}
          </button>
        )}
        {index > 0 && (
          <button
            type="button"
            className="quiet"
            onClick={() => edit((now) => withEarlierSigner(now, index))}
          >
            {t('signers.up')}
          </button>
        )}
        {draft.signers.length > 1 && (
          <button
            type="button"
            className="quiet"
            onClick={() => edit((now) => withoutSigner(now, key))}
          >
            {t('signers.remove')}
          </button>
        )}
      </div>
      {!fields.some(({ type }) => type === 'signature') && (
        <p className="hint">{t('signers.freeSpot')}</p>
      )}
    </fieldset>
  );
}

/** Who signs, in which order. */
export function SignerList(props: Props): ReactNode {
  const t = useTranslations('composing');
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
            {t('signers.add')}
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
            {t('signers.anyOrder')}
          </label>
        )}
      </div>
    </>
  );
}
