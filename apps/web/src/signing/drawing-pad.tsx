import type { Mark } from '@freesign/client';
import { useRef, type PointerEvent, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';

type Drawing = Extract<Mark, { kind: 'drawn' }>['strokes'];

/** Where a signature is drawn with a finger, a pen or the mouse. */
export function DrawingPad({
  strokes,
  onChange,
}: {
  strokes: Drawing;
  onChange: (strokes: Drawing) => void;
}): ReactNode {
  const t = useTranslations('signerForm.mark');
  // Pointer events can come faster than renders, so the stroke under way is not read from the
  // props.
  const current = useRef<{ before: Drawing; points: Drawing[number] }>(undefined);
  const extend = ({ currentTarget, clientX, clientY }: PointerEvent): void => {
    if (!current.current) return;
    const { left, top, width } = currentTarget.getBoundingClientRect();
    current.current.points.push([
      ((clientX - left) * 300) / width,
      ((clientY - top) * 300) / width,
    ]);
    onChange([...current.current.before, [...current.current.points]]);
  };
  const begin = (event: PointerEvent): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    current.current = { before: strokes, points: [] };
    extend(event);
  };
  return (
    <>
      <svg
        className="pad"
        viewBox="0 0 300 100"
        role="img"
        aria-label={t('pad')}
        onPointerDown={begin}
        onPointerMove={extend}
        onLostPointerCapture={() => {
          current.current = undefined;
        }}
        data-testid="drawing-pad"
      >
        <path d="M15 75H285" stroke="#c7ccd4" strokeWidth={0.75} />
        <path
          d={strokes.map((points) => `M${points[0]?.join()}L${points.join(' ')}`).join('')}
          fill="none"
          stroke="#122973"
          strokeWidth={2.5}
          strokeLinecap="round"
          strokeLinejoin="round"
        />
      </svg>
      <div className="row apart">
        <span className="hint">{t('padHint')}</span>
        <button type="button" className="quiet" onClick={() => onChange([])}>
          {t('clear')}
        </button>
      </div>
    </>
  );
}
