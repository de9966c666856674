import type { Addition } from '@freesign/pdf';
import type { CSSProperties, ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { Added } from './filling.ts';
import { sheetAround } from './sizes.ts';
import { boxAround, emsOf, LEADING, PADDING, USUAL_SIZE } from './text-box.ts';
import { Icon } from './toolbar.tsx';

const points = (count: number): string => `calc(${count} * var(--point))`;

/** One line in a box that does not follow it: it is centred in height, and shrinks to fit. */
function lineStyle(text: string, fontSize = USUAL_SIZE): CSSProperties {
  const byWidth = `(100cqw - ${points(2 * PADDING.across)}) / ${emsOf(text)}`;
  return {
    fontSize: `min(${points(fontSize)}, ${100 / LEADING}cqh, ${byWidth})`,
    lineHeight: '100cqh',
    padding: `0 ${points(PADDING.across)}`,
    whiteSpace: 'pre',
  };
}

const typedStyle = (fontSize = USUAL_SIZE): CSSProperties => ({
  fontSize: points(fontSize),
  lineHeight: LEADING,
  padding: `${points(PADDING.down)} ${points(PADDING.across)}`,
});

/** A line that cannot be edited, such as the date of signing. */
export function PlainText({ text, fontSize }: { text: string; fontSize?: number }): ReactNode {
  return (
    <span className="added-text" style={lineStyle(text, fontSize)}>
      {text}
    </span>
  );
}

interface Props {
  added: Added;
  /** Shown until the text is edited, where it has none of its own. */
  name: string;
  isSelected: boolean;
  onChange: (changes: Partial<Addition>) => void;
}

/** Text that is typed on the page. Its box grows with it. */
export function AddedText({ added, name, isSelected, onChange }: Props): ReactNode {
  const t = useTranslations('filling');
  const { text, placement, fontSize = USUAL_SIZE } = added;
  const placeholder = text === undefined ? t('yourName') : t('typeHere');
  const take = (area: HTMLTextAreaElement): void => {
    const sheet = sheetAround(area);
    const box = sheet ? boxAround(area.value, fontSize, placement, sheet) : placement;
    onChange({ text: area.value, placement: box });
  };
  return (
    <>
      <textarea
        className={text === '' ? 'added-text new' : 'added-text'}
        style={text === undefined ? lineStyle(name || placeholder, fontSize) : typedStyle(fontSize)}
        value={text ?? name}
        placeholder={placeholder}
        aria-label={t('addedText')}
        // Some browsers send what they check to their maker.
        spellCheck={false}
        onChange={({ target }) => take(target)}
        data-testid="added-text-input"
      />
      {isSelected && (
        <span className="handle">
          <Icon path="M12 3v18M3 12h18M9 6l3-3 3 3M9 18l3 3 3-3M6 9l-3 3 3 3M18 9l3 3-3 3" />
        </span>
      )}
    </>
  );
}
