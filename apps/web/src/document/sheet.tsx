import type { PDFDocumentProxy, PDFPageProxy } from 'pdfjs-dist';
import { useRef, useState, type MouseEvent, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { PagePicture } from './page-picture.tsx';
import { layText, sizeOf } from './renderer.ts';
import { useDelayedTask } from './use-delayed-task.ts';
import type { Viewport } from './viewport.ts';

interface Props {
  pdf: PDFDocumentProxy | 'failed' | undefined;
  number: number;
  view: Viewport;
  hiddenFields: readonly string[];
  onTap?: (page: number, x: number, y: number) => void;
  onFocus: () => void;
  children: ReactNode;
}

/** A page that only flies past is never read, and those out of view come after the others. */
const [NEAR_DELAY, FAR_DELAY] = [40, 600];
/** In pixels: a press that moves further selects text. */
const SLOP = 5;

/** One page: its picture while it is near the view, its text, and what is laid over it. */
export function Sheet(props: Props): ReactNode {
  const { pdf, number, view, hiddenFields, onTap, onFocus, children } = props;
  const t = useTranslations('documentView');
  const [loaded, setLoaded] = useState<{ pdf: PDFDocumentProxy; page: PDFPageProxy }>();
  const page = loaded?.pdf === pdf ? loaded?.page : undefined;
  const [outcome, setOutcome] = useState<'drawn' | 'failed'>();
  const text = useRef<HTMLDivElement>(null);
  const pressedAt = useRef<[number, number]>([0, 0]);
  const isNear = number >= view.near[0] && number <= view.near[1];
  const isCurrent = number === view.current;
  const hasFailed = pdf === 'failed' || outcome === 'failed';
  const delay = isNear ? NEAR_DELAY : FAR_DELAY;
  const onFailure = (): void => setOutcome('failed');

  useDelayedTask(
    async (signal) => {
      if (typeof pdf !== 'object' || page) return;
      const read = await pdf.getPage(number);
      signal.throwIfAborted();
      view.learn(number, sizeOf(read));
      setLoaded({ pdf, page: read });
    },
    { delay: number === 1 && isNear ? 0 : delay, onFailure },
    [pdf, isNear],
  );
  useDelayedTask(
    async (signal) => {
      if (page && text.current) await layText(page, text.current, signal);
    },
    { delay: NEAR_DELAY },
    [page],
  );

  const onClick = (event: MouseEvent<HTMLElement>): void => {
    const { currentTarget, target, detail, clientX, clientY } = event;
    const isOnPaper = target === currentTarget || text.current?.contains(target as Node);
    const [fromX, fromY] = pressedAt.current;
    if (!isOnPaper || detail > 1 || Math.hypot(clientX - fromX, clientY - fromY) > SLOP) return;
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    onTap?.(number, (clientX - left) / width, (clientY - top) / height);
  };
  const size = view.column.size(number);
  const scale = view.pageWidth / size.width;
  const style = {
    ...view.frameOf(number),
    '--point': `${scale}px`,
    '--total-scale-factor': scale * (page?.userUnit ?? 1),
  };
  const shown = hasFailed ? 'failed' : outcome && number;
  return (
    <div
      className="sheet"
      style={style}
      role="group"
      aria-label={t('page', { number })}
      data-page={number}
      data-width={size.width}
      data-height={size.height}
      data-testid={isCurrent ? 'preview-page' : undefined}
      data-shown={isCurrent ? shown : undefined}
      onMouseDown={({ clientX, clientY }) => {
        pressedAt.current = [clientX, clientY];
      }}
      onClick={onClick}
      onFocus={onFocus}
    >
      {isNear && page && typeof pdf === 'object' && (
        <PagePicture
          {...{ pdf, page, view, hiddenFields, onFailure }}
          onDrawn={() => setOutcome('drawn')}
        />
      )}
      {isNear && !hasFailed && (
        <div className="page-spinner" aria-hidden data-testid="page-spinner" />
      )}
      <div className="page-text" ref={text} />
      {hasFailed && <p className="notice warn">{t('cannotShow')}</p>}
      <div className="overlay">{children}</div>
    </div>
  );
}
