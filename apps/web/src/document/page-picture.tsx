import type { PDFDocumentProxy, PDFPageProxy } from 'pdfjs-dist';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { boxStyle } from './box-style.ts';
import { drawPage, prepareWidgets, showCanvas, sizeOf } from './renderer.ts';
import { useDelayedTask } from './use-delayed-task.ts';
import type { Viewport } from './viewport.ts';

interface Props {
  pdf: PDFDocumentProxy;
  page: PDFPageProxy;
  view: Viewport;
  hiddenFields: readonly string[];
  onDrawn: () => void;
  onFailure: () => void;
}

/** Few enough for a phone's limit on a canvas. */
const MAX_PIXELS = 6_000_000;
const MAX_SIDE = 16_000;
/** While a pinch or a scroll goes on, the picture that is there is stretched. */
const SETTLING = 120;

/** A page's picture. Where one canvas cannot hold it sharp, what is in view gets a second. */
export function PagePicture(props: Props): ReactNode {
  const { pdf, page, view, hiddenFields, onDrawn, onFailure } = props;
  const whole = useRef<HTMLDivElement>(null);
  const detail = useRef<HTMLDivElement>(null);
  const [drawings, setDrawings] = useState(0);
  const [scrolls, setScrolls] = useState(0);
  const { width, height } = sizeOf(page);
  const sharp = view.pageWidth * devicePixelRatio;
  const shape = width / height;
  const pixels = Math.min(sharp, Math.sqrt(MAX_PIXELS * shape), MAX_SIDE * Math.min(1, shape));
  const needsDetail = sharp > pixels * 1.2;

  useDelayedTask(
    async (signal) => {
      await prepareWidgets(pdf, page, hiddenFields);
      showCanvas(whole.current, await drawPage(page, { pixels, signal }));
      setDrawings((count) => count + 1);
      onDrawn();
      view.onDrawn();
    },
    { delay: drawings ? SETTLING : 0, onFailure },
    [page, pixels, JSON.stringify(hiddenFields)],
  );

  useDelayedTask(
    async (signal) => {
      const part = needsDetail && drawings > 0 && view.visiblePart(page.pageNumber);
      const canvas = part ? await drawPage(page, { pixels: sharp, part, signal }) : undefined;
      if (canvas && part) Object.assign(canvas.style, boxStyle(part));
      showCanvas(detail.current, canvas);
    },
    { delay: SETTLING },
    [sharp, drawings, scrolls],
  );

  useEffect(() => {
    const scroller = needsDetail ? whole.current?.closest('.document-scroller') : undefined;
    const onScroll = (): void => setScrolls((count) => count + 1);
    scroller?.addEventListener('scroll', onScroll, { passive: true });
    return () => scroller?.removeEventListener('scroll', onScroll);
  }, [needsDetail]);

  useEffect(() => {
    const holders = [whole.current, detail.current];
    return () => {
      for (const holder of holders) showCanvas(holder);
      page.cleanup();
    };
  }, [page]);

  return (
    <>
      <div className="picture" ref={whole} />
      <div className="picture" ref={detail} />
    </>
  );
}
