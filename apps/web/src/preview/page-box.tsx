import type { Box } from '@freesign/pdf';
import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';

interface Props {
  box: Box;
  label: string;
  /** Without it the box stays where it is. */
  onChange?: (box: Box) => void;
  testId?: string;
  children: ReactNode;
}

export const MOVING_HINT =
  'Drag it to move it, or its corner to resize it. ' +
  'Arrow keys move it too; with Shift they resize it.';

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, value));

/** It stays on the page, and smaller than what a verifier takes for a change of content. */
function changed(
  { x, y, width, height }: Box,
  across: number,
  down: number,
  isResizing: boolean,
): Box {
  if (!isResizing)
    return { x: clamp(x + across, 0, 1 - width), y: clamp(y + down, 0, 1 - height), width, height };
  const wider = clamp(width + across, 0.02, 1 - x);
  return { x, y, width: wider, height: clamp(height + down, 0.012, Math.min(1 - y, 0.15 / wider)) };
}

/** A box on the previewed page, which mouse, touch and keyboard can move and resize. */
export function PageBox({ box, label, onChange, testId, children }: Props): ReactNode {
  const drag = useRef<{ from: Box; x: number; y: number; isResizing: boolean }>(undefined);
  const percent = (share: number): string => `${share * 100}%`;
  const style = {
    left: percent(box.x),
    top: percent(box.y),
    width: percent(box.width),
    height: percent(box.height),
  };
  if (!onChange)
    return (
      <div className="box" style={style} role="img" aria-label={label} data-testid={testId}>
        {children}
      </div>
    );

  const onPointerDown = ({
    currentTarget,
    target,
    pointerId,
    pageX,
    pageY,
  }: PointerEvent<HTMLElement>): void => {
    currentTarget.setPointerCapture(pointerId);
    drag.current = {
      from: box,
      x: pageX,
      y: pageY,
      isResizing: (target as HTMLElement).className === 'grip',
    };
  };
  const onPointerMove = ({ currentTarget, pageX, pageY }: PointerEvent<HTMLElement>): void => {
    if (!drag.current || !currentTarget.parentElement) return;
    const { from, x, y, isResizing } = drag.current;
    const sheet = currentTarget.parentElement.getBoundingClientRect();
    onChange(changed(from, (pageX - x) / sheet.width, (pageY - y) / sheet.height, isResizing));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    onChange(changed(box, arrow[0] / 100, arrow[1] / 100, event.shiftKey));
  };
  const handlers = {
    onPointerDown,
    onPointerMove,
    onKeyDown,
    onLostPointerCapture: () => {
      drag.current = undefined;
    },
  };
  const fromLeft = Math.round(box.x * 100);
  const fromTop = Math.round(box.y * 100);
  const place = `${fromLeft}% from the left, ${fromTop}% from the top`;
  return (
    <div
      className="box movable"
      style={style}
      tabIndex={0}
      role="application"
      aria-label={`${label}, ${place}`}
      title={MOVING_HINT}
      data-testid={testId}
      {...handlers}
    >
      {children}
      <span className="grip" />
    </div>
  );
}
