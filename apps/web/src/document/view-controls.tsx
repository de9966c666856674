import { useState, type ReactNode } from 'react';
import { useFormatter, useTranslations } from 'use-intl';
import { withPlainDigits } from '../language/digits.ts';
import { MAX_ZOOM, MIN_ZOOM, type Viewport } from './viewport.ts';
import { ZOOM_STEP } from './zoom-gestures.ts';

/** The page's number, which can be typed over, and the zoom. */
export function ViewControls({ view }: { view: Viewport }): ReactNode {
  const t = useTranslations('documentView.controls');
  const format = useFormatter();
  const [typed, setTyped] = useState<{ text: string; onPage: number }>();
  const { count } = view.column;
  const percent = format.number(view.zoom, { style: 'percent' });
  const jump = (text: string): void => {
    if (/^\d+$/.test(text) && Number(text) >= 1) view.goTo(Number(text));
    setTyped({ text: Number(text) > count ? String(count) : text, onPage: view.current });
  };
  return (
    <div className="view-controls">
      {count > 1 && (
        <label>
          <span className="unseen">{t('pageNumber')}</span>
          <input
            inputMode="numeric"
            autoComplete="off"
            style={{ width: `${String(count).length + 2.5}ch` }}
            value={typed?.onPage === view.current ? typed.text : view.current}
            onChange={({ target }) => jump(withPlainDigits(target.value))}
            onFocus={({ target }) => target.select()}
            onBlur={() => setTyped(undefined)}
            onKeyDown={(event) => {
              if (event.key === 'Enter') event.preventDefault();
            }}
            data-testid="page-input"
          />
          {t('ofCount', { count })}
        </label>
      )}
      <button
        type="button"
        aria-label={t('zoomOut')}
        disabled={view.zoom <= MIN_ZOOM}
        onClick={() => view.zoomTo(view.zoom / ZOOM_STEP)}
      >
        −
      </button>
      <button
        type="button"
        aria-label={t('fitFrom', { percent })}
        title={t('fit')}
        onClick={() => view.zoomTo(1)}
        data-testid="zoom-level"
      >
        {percent}
      </button>
      <button
        type="button"
        aria-label={t('zoomIn')}
        disabled={view.zoom >= MAX_ZOOM}
        onClick={() => view.zoomTo(view.zoom * ZOOM_STEP)}
      >
        +
      </button>
    </div>
  );
}
