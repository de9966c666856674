import type { Placement } from '@freesign/client';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { MovableBox } from '../document/movable-box.tsx';
import { Appearance, type Pen } from '../filling/appearance.tsx';
import { SIGNATURE } from '../filling/use-adding.ts';

interface Props {
  pen: Pen;
  placement: Placement;
  isSelected: boolean;
  onSelect: () => void;
  /** Without it the signature is in a field of the file, and stays there. */
  onChange: ((placement: Placement) => void) | undefined;
  onRemove: (() => void) | undefined;
}

/** The signature, where it will land and as it will look. */
export function SignatureBox(props: Props): ReactNode {
  const t = useTranslations('filling');
  const { pen, placement, onChange } = props;
  return (
    <MovableBox
      placement={placement}
      label={t('yourSignature')}
      selected={props.isSelected}
      onSelect={props.onSelect}
      onChange={onChange}
      onRemove={props.onRemove}
      testId="signature-box"
    >
      <div className="box-content" data-box={SIGNATURE}>
        <Appearance pen={pen} item={{ kind: 'signature', placement }} />
      </div>
    </MovableBox>
  );
}
