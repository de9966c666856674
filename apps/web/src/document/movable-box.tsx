import type { Placement } from '@freesign/pdf';
import { useRef, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { dropped, moved, resized } from './box-moves.ts';
import { boxStyle } from './box-style.ts';

interface Props {
  placement: Placement;
  label: string;
  /** What else can be done with it, beside moving. */
  hint?: string;
  /** Called once for a drag, which may end on another page. Without it the box stays in place. */
  onChange?: (placement: Placement) => void;
  onRemove?: () => void;
  /** Where it is false, the grip and the button to remove it show only on hover and focus. */
  selected?: boolean;
  onSelect?: () => void;
  colour?: string;
  testId?: string;
  /** An input among them keeps its keys and clicks; the box is then dragged by its edge. */
  children?: ReactNode;
}

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
/** In pixels: a finger that moves less meant to tap. */
const SLOP = 3;

interface Drag {
  sheet: HTMLElement;
  pointerId: number;
  isResizing: boolean;
  /** Where it began, in fractions of the page, so that scrolling meanwhile counts too. */
  from: [number, number];
  to?: Placement;
}

function pointOn(sheet: HTMLElement, { clientX, clientY }: PointerEvent): [number, number] {
  const { left, top, width, height } = sheet.getBoundingClientRect();
  return [(clientX - left) / width, (clientY - top) / height];
}

/** A box in a page's overlay, which mouse, touch and keyboard can move, resize and remove. */
export function MovableBox(props: Props): ReactNode {
  const { placement, label, onChange, onRemove, selected, onSelect, colour, testId } = props;
  const t = useTranslations('documentView.box');
  const drag = useRef<Drag>(undefined);
  const [draft, setDraft] = useState<Placement>();
  const style = { ...boxStyle(draft ?? placement), '--box': colour };
  if (!onChange && !onRemove)
    return (
      <div className="box" style={style} role="img" aria-label={label} data-testid={testId}>
        {props.children}
      </div>
    );

  const endDrag = (): void => {
    drag.current = undefined;
    setDraft(undefined);
  };
  const onPointerDown = (event: PointerEvent<HTMLElement>): void => {
    const target = event.target as HTMLElement;
    const sheet = event.currentTarget.closest<HTMLElement>('.sheet');
    // A box that has the focus already is told of no new one.
    if (document.activeElement === event.currentTarget) onSelect?.();
    if (!onChange || !sheet || event.button !== 0 || !event.isPrimary) return;
    if (target.closest('input, textarea, select, button')) return;
    const { pointerId } = event;
    event.currentTarget.setPointerCapture(pointerId);
    event.currentTarget.focus({ preventScroll: true });
    drag.current = {
      sheet,
      pointerId,
      isResizing: target.matches('.grip'),
      from: pointOn(sheet, event),
    };
  };
  const onPointerMove = (event: PointerEvent): void => {
    if (drag.current?.pointerId !== event.pointerId) return;
    const { sheet, from, to, isResizing } = drag.current;
    const [x, y] = pointOn(sheet, event);
    const [across, down] = [x - from[0], y - from[1]];
    if (!to && Math.hypot(across * sheet.offsetWidth, down * sheet.offsetHeight) < SLOP) return;
    drag.current.to = isResizing
      ? resized(placement, across, down)
      : { ...moved(placement, across, 0), y: placement.y + down };
    setDraft(drag.current.to);
  };
  const onPointerUp = ({ pointerId }: PointerEvent): void => {
    if (drag.current?.pointerId !== pointerId) return;
    const { sheet, to } = drag.current;
    if (to) onChange?.(dropped(to, sheet));
    endDrag();
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const { key, currentTarget } = event;
    if (event.target !== currentTarget) {
      if (key === 'Escape') currentTarget.focus();
      return;
    }
    const arrow = ARROWS[key];
    if (arrow && onChange) {
      const step = event.altKey || event.ctrlKey ? 0.001 : 0.01;
      onChange((event.shiftKey ? resized : moved)(placement, arrow[0] * step, arrow[1] * step));
      requestAnimationFrame(() => currentTarget.scrollIntoView({ block: 'nearest' }));
    } else if ((key === 'Delete' || key === 'Backspace') && onRemove) remove(currentTarget);
    else if (key === 'Escape') endDrag();
    else return;
    event.preventDefault();
  };
  const remove = (element: HTMLElement): void => {
    // The focus stays in the document, where the next Tab or undo is expected.
    element.closest<HTMLElement>('.document-scroller')?.focus({ preventScroll: true });
    onRemove?.();
  };
  const fromLeft = Math.round(placement.x * 100);
  const fromTop = Math.round(placement.y * 100);
  return (
    <div
      className={`box${onChange ? ' movable' : ''}${selected === false ? ' resting' : ''}`}
      style={style}
      tabIndex={0}
      role="application"
      aria-label={t('placed', { label, fromLeft, fromTop })}
      title={[onChange && t('movingHint'), props.hint].filter(Boolean).join(' ') || undefined}
      data-testid={testId}
      onFocus={onSelect}
      onLostPointerCapture={endDrag}
      {...{ onPointerDown, onPointerMove, onPointerUp, onKeyDown }}
    >
      {props.children}
      {onChange && <span className="grip" />}
      {onRemove && (
        <button
          type="button"
          className="remove"
          aria-label={t('removeNamed', { label })}
          title={t('remove')}
          onClick={({ currentTarget }) => remove(currentTarget)}
        />
      )}
    </div>
  );
}
