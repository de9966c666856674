import type { Addition } from '@freesign/pdf';
import type { CSSProperties, ReactNode } from 'react';
import type { Added } from './filling.ts';
import { boxAfterEdit, extentOf, LEADING, PADDING } from './text-box.ts';
import { Icon } from './toolbar.tsx';

function styleOf(text: string): CSSProperties {
  const { width, height } = extentOf(text);
  const fontSize = `min(${100 / height}cqh, ${100 / width}cqw)`;
  return { fontSize, lineHeight: LEADING, padding: `${PADDING}em` };
}

/** Text that fills its box, and cannot be edited. */
export function PlainText({ text }: { text: string }): ReactNode {
  return (
    <span className="added-text" style={styleOf(text)}>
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
  const text = added.text ?? name;
  const placeholder = added.text === undefined ? 'Your name' : 'Type here';
  const onInput = (area: HTMLTextAreaElement): void => {
    const { width, height } = area.closest<HTMLElement>('.sheet')?.dataset ?? {};
    const sheet = { width: Number(width), height: Number(height) };
    const placement = boxAfterEdit(added.placement, sheet, text, area.value);
    onChange({ text: area.value, placement });
  };
  return (
    <>
      <textarea
        className={added.text === '' ? 'added-text new' : 'added-text'}
        style={styleOf(text || placeholder)}
        value={text}
        placeholder={placeholder}
        aria-label="Added text"
        dir="auto"
        // Some browsers send what they check to their maker.
        spellCheck={false}
        onChange={({ target }) => onInput(target)}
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
