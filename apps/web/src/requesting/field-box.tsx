import type { Placement } from '@freesign/pdf';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { boxStyle } from '../document/box-style.ts';
import { MovableBox } from '../document/movable-box.tsx';
import { PREFILLED, type DraftField } from './draft.ts';
import { shownLabel } from './field-kinds.ts';

interface Props {
  field: DraftField;
  /** The role of the signer who fills it in. */
  ownerName: string;
  colour: string;
  isSelected: boolean;
  onSelect: () => void;
  onMove: (placement: Placement) => void;
  onRemove: () => void;
}

function textOf(field: DraftField, label: string, ownerName: string): string {
  const { type, value, owner, required } = field;
  if (type === 'checkbox') return value ? '✓' : '';
  if (value) return String(value);
  if (owner === PREFILLED) return label;
  return `${label}${required ? '*' : ''} · ${ownerName}`;
}

/** One field on its page, in its signer's colour. */
export function FieldBox(props: Props): ReactNode {
  const t = useTranslations('composing');
  const { field, ownerName, colour, onSelect } = props;
  // The form's own fields, and buttons that stand beside the document's words, keep their place.
  const isFixed = field.existing !== undefined || field.buttons !== undefined;
  const label = shownLabel(field, t);
  const signersBox = field.required ? 'field.requiredBox' : 'field.box';
  return (
    <MovableBox
      placement={field.placement}
      label={
        field.owner === PREFILLED
          ? t('field.ownBox', { label })
          : t(signersBox, { label, owner: ownerName })
      }
      hint={t('field.keys')}
      colour={colour}
      selected={props.isSelected}
      onSelect={onSelect}
      onChange={isFixed ? undefined : props.onMove}
      onRemove={props.onRemove}
      testId="field-box"
    >
      <span
        className={`value planned${field.buttons ? ' see-through' : ''}`}
        data-box={field.id}
        data-type={field.type}
      >
        {!field.buttons && <bdi>{textOf(field, label, ownerName)}</bdi>}
      </span>
    </MovableBox>
  );
}

/** Paper over a tag, as the prepared file will have it. */
export const TagCover = ({ placement }: { placement: Placement }): ReactNode => (
  <span className="tag-cover" style={boxStyle(placement)} />
);
