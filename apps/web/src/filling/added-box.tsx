import type { Addition, Placement } from '@freesign/pdf';
import { useRef, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { MovableBox } from '../document/movable-box.tsx';
import { AddedText, PlainText } from './added-text.tsx';
import { Appearance, type Pen } from './appearance.tsx';
import type { Added } from './filling.ts';
import { sheetAround } from './sizes.ts';
import { sizeWithin } from './text-box.ts';

interface Props {
  added: Added;
  pen: Pen;
  initials: string;
  date: string;
  isSelected: boolean;
  isAtFault: boolean;
  onSelect: () => void;
  onChange: (changes: Partial<Addition>, gesture: string) => void;
  onRemove: () => void;
}

const FAULT_COLOUR = '#a32017';

export function Tick(): ReactNode {
  return (
    <svg className="added-tick" viewBox="0 0 10 10" aria-hidden>
      <path d="M1.8 5.4L4 7.8 8.3 2.2" />
    </svg>
  );
}

/** Something that the signer added to a page, which they can move, resize and remove. */
export function AddedBox(props: Props): ReactNode {
  const t = useTranslations('filling');
  const { added, pen, isSelected, isAtFault, onChange } = props;
  const { kind, placement } = added;
  const holder = useRef<HTMLDivElement>(null);
  const move = (box: Placement): void => {
    const sheet = sheetAround(holder.current);
    const isResized =
      box.page === placement.page &&
      (box.width !== placement.width || box.height !== placement.height);
    const text = kind === 'date' ? props.date : (added.text ?? pen.signer.name);
    const fontSize = isResized && sheet ? sizeWithin(text, box, sheet) : added.fontSize;
    onChange({ placement: box, fontSize }, `move ${added.id}`);
  };
  const content = (): ReactNode => {
    if (kind === 'tick') return <Tick />;
    if (kind === 'date') return <PlainText text={props.date} fontSize={added.fontSize} />;
    if (kind === 'signature') return <Appearance pen={pen} item={{ kind: 'mark', placement }} />;
    if (kind === 'initials')
      return <Appearance pen={pen} item={{ kind, placement, text: props.initials || '…' }} />;
    return (
      <AddedText
        added={added}
        name={pen.signer.name}
        isSelected={isSelected}
        onChange={(changes) => onChange(changes, `type ${added.id}`)}
      />
    );
  };
  return (
    <MovableBox
      placement={placement}
      label={t(`kinds.${kind}`)}
      selected={isSelected}
      colour={isAtFault ? FAULT_COLOUR : undefined}
      onSelect={props.onSelect}
      onChange={move}
      onRemove={props.onRemove}
      testId={`added-${kind}`}
    >
      <div className="box-content" data-box={added.id} ref={holder}>
        {content()}
      </div>
    </MovableBox>
  );
}
