import type { Box, InkMap, Placement } from '@freesign/pdf';
import type { PDFDocumentProxy } from 'pdfjs-dist';
import { clamp } from './clamp.ts';
import { inkOf, isDark } from './ink.ts';
import { drawPage, sizeOf, type PageSize } from './renderer.ts';
import type { PagePoint, Revealing, Viewport } from './viewport.ts';

/**
 * What a `DocumentView` can be asked. Its promises wait for the document to open. Those with an
 * answer reject where the page cannot be drawn.
 */
export interface DocumentHandle {
  /** Scrolls to a place. Once it resolves, that page's overlay is in the DOM. */
  reveal(placement: Placement, options?: Revealing): Promise<void>;
  ink(page: number): Promise<InkMap>;
  /** Whether dark ink would be hard to read there. */
  isDark(placement: Placement): Promise<boolean>;
  pageSize(page: number): Promise<PageSize>;
  currentPage(): number;
  /** The middle of what is in view of the current page: where a keyboard's user adds something. */
  centre(): PagePoint;
}

/** Enough for a hairline to show, and few enough to look through without a stall. */
const INK_PIXELS = 1_000_000;
/** In milliseconds. A view that is hidden, or whose page fails, never gets a picture. */
const FIRST_PICTURE = 1500;

export function documentHandle(view: Viewport, opening: Promise<PDFDocumentProxy>): DocumentHandle {
  const pageSize = async (page: number): Promise<PageSize> =>
    sizeOf(await (await opening).getPage(page));
  const pixelsOf = async (number: number, part?: Box): Promise<ImageData> => {
    const page = await (await opening).getPage(number);
    // What the reader sees is drawn before what is only looked through.
    await Promise.race([view.firstDrawn, new Promise((late) => setTimeout(late, FIRST_PICTURE))]);
    const { width, height } = sizeOf(page);
    const canvas = await drawPage(page, { pixels: Math.sqrt((INK_PIXELS * width) / height), part });
    const pixels = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height);
    canvas.width = 0;
    if (!pixels) throw new Error(`Page ${number} cannot be drawn.`);
    return pixels;
  };
  return {
    async reveal(placement, options) {
      // A page that cannot be drawn still has its place, and its overlay.
      const size = await pageSize(placement.page).catch(() => undefined);
      if (size) view.learn(placement.page, size);
      view.reveal(placement, options);
      await new Promise(requestAnimationFrame);
    },
    ink: async (page) => inkOf(await pixelsOf(page)),
    isDark: async (placement) => isDark(await pixelsOf(placement.page, placement)),
    pageSize,
    currentPage: () => view.current,
    centre() {
      const { x = 0, y = 0, width = 1, height = 1 } = view.visiblePart(view.current) ?? {};
      return { page: view.current, x: clamp(x + width / 2, 0, 1), y: clamp(y + height / 2, 0, 1) };
    },
  };
}
