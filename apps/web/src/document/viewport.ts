import type { Box, Placement } from '@freesign/pdf';
import { clamp } from './clamp.ts';
import { PageColumn } from './page-column.ts';
import type { PageSize } from './renderer.ts';

export const [MIN_ZOOM, MAX_ZOOM] = [0.25, 8];
/** At zoom 1 a page fills the view, but for this margin and within these widths. */
const [MARGIN, NARROWEST, WIDEST] = [8, 100, 960];
/** Browsers limit an element's height, so a longer column is scrolled one stretch at a time. */
const STRETCH = 8_000_000;
/** Pixels to a point at which a form's usual 9-point text can be read on a phone. */
const READABLE = 1.6;

/** A point on a page, in fractions of its size from the top left. */
export interface PagePoint {
  page: number;
  x: number;
  y: number;
}

/** A point of the view, in pixels from its top left. */
export interface ViewPoint {
  x: number;
  y: number;
}

export interface Revealing {
  /** Zooms in until the place can be read. */
  zoom?: boolean;
  /** How many pixels at the bottom of the screen are hidden behind something else. */
  coveredBelow?: number;
}

/** What part of the column of pages is in view, and how large. It owns the scroll position. */
export class Viewport {
  readonly column: PageColumn;
  zoom = 1;
  /** Of every page, in pixels. */
  pageWidth = 0;
  current = 1;
  /** The first and last page that are in view, or half a view away from it. */
  near: [number, number] = [1, 1];
  /** Says that a page has its picture. */
  onDrawn = (): void => undefined;
  readonly firstDrawn = new Promise<void>((resolve) => {
    this.onDrawn = resolve;
  });
  private scroller?: HTMLElement;
  /** How many pixels of the column lie above the stretch that can be scrolled. */
  private origin = 0;
  /** Room below the last page, so that its end can be shown above a keyboard. */
  private slack = 0;
  /** Until the reader scrolls away from here, the page that was asked for is the current one. */
  private placedAt = 0;
  private version = 0;
  private readonly listeners = new Set<() => void>();

  constructor(pageCount: number) {
    this.column = new PageColumn(pageCount);
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** Changes whenever the pages have to be laid out again. */
  readonly snapshot = (): number => this.version;

  /** Takes over an element whose only child holds the pages. Returns the way to let it go. */
  attach(scroller: HTMLElement): () => void {
    this.scroller = scroller;
    const fit = (): void => this.zoomTo(this.zoom, { x: 0, y: 0 });
    const onScroll = (): void => this.follow();
    const observer = new ResizeObserver(fit);
    observer.observe(scroller);
    scroller.addEventListener('scroll', onScroll, { passive: true });
    this.goTo(this.current);
    return () => {
      observer.disconnect();
      scroller.removeEventListener('scroll', onScroll);
    };
  }

  /** A page's place among the others, in pixels. */
  frameOf(page: number): { top: number; width: number; height: number } {
    const { column, pageWidth, origin } = this;
    const top = Math.round(column.top(page) * pageWidth - origin);
    return { top, width: pageWidth, height: Math.round(column.heightOf(page) * pageWidth) };
  }

  get middle(): ViewPoint {
    const { clientWidth = 0, clientHeight = 0 } = this.scroller ?? {};
    return { x: clientWidth / 2, y: clientHeight / 2 };
  }

  /** The point under `at`, in fractions of `page`, which it may lie outside of. */
  pointAt(at: ViewPoint, page = this.pageAt(at.y)): PagePoint {
    const { scrollLeft = 0, scrollTop = 0 } = this.scroller ?? {};
    const { top, width, height } = this.frameOf(page);
    const left = (this.scroller?.firstElementChild as HTMLElement | undefined)?.offsetLeft ?? 0;
    if (width === 0) return { page: this.current, x: 0, y: 0 };
    return { page, x: (scrollLeft + at.x - left) / width, y: (scrollTop + at.y - top) / height };
  }

  /** The part of a page that is in view, if any. */
  visiblePart(page: number): Box | undefined {
    const from = this.pointAt({ x: 0, y: 0 }, page);
    const to = this.pointAt({ x: 2 * this.middle.x, y: 2 * this.middle.y }, page);
    const [x, y] = [Math.max(0, from.x), Math.max(0, from.y)];
    const [width, height] = [Math.min(1, to.x) - x, Math.min(1, to.y) - y];
    return width > 0 && height > 0 ? { x, y, width, height } : undefined;
  }

  /** Zooms so that `point`, by default what is at `at` now, is at `at` afterwards. */
  zoomTo(zoom: number, at = this.middle, point = this.pointAt(at)): void {
    this.zoom = clamp(zoom, MIN_ZOOM, MAX_ZOOM);
    this.place(point, at);
  }

  goTo(page: number): void {
    this.current = clamp(page, 1, this.column.count);
    this.place({ page: this.current, x: 0, y: 0 }, { x: MARGIN, y: MARGIN * 2 });
  }

  /** Takes in a page's real size, while the current page stays where it is on the screen. */
  learn(page: number, size: PageSize): void {
    // A scroll whose event is still to come would otherwise pass for our own.
    this.follow();
    const y = this.frameOf(this.current).top - (this.scroller?.scrollTop ?? 0);
    const point = this.pointAt({ x: 0, y }, this.current);
    if (this.column.learn(page, size)) this.place(point, { x: 0, y });
  }

  /** Brings a place into the part of the view that is on the screen, unless it is there. */
  reveal(placement: Placement, { zoom = false, coveredBelow = 0 }: Revealing = {}): void {
    if (!this.scroller) return;
    const { page, x, y, width, height } = placement;
    const viewWidth = this.scroller.clientWidth;
    const [top, bottom] = this.onScreen(this.scroller, coveredBelow);
    const from = this.pointAt({ x: 0, y: top }, page);
    const to = this.pointAt({ x: viewWidth, y: bottom }, page);
    const readable = (READABLE * this.column.size(page).width) / this.fittingWidth();
    // A view that is hidden for the moment would ask for the largest zoom, and keep it.
    const wanted = zoom && viewWidth > NARROWEST ? clamp(readable, this.zoom, MAX_ZOOM) : this.zoom;
    const isInView = x >= from.x && x + width <= to.x && y >= from.y && y + height <= to.y;
    this.current = page;
    if (isInView && wanted === this.zoom) {
      this.placedAt = this.scroller.scrollTop;
      this.publish();
      return;
    }
    this.zoom = wanted;
    this.slack = this.scroller.clientHeight - bottom;
    const across = this.fittingWidth() * wanted;
    const down = across * this.column.heightOf(page);
    // A label is mostly to the left or above, so what does not fit is cut at the other ends.
    const at = {
      x: Math.max(viewWidth / 5, (viewWidth - width * across) * 0.75),
      y: top + Math.max(3 * MARGIN, (bottom - top - height * down) / 2),
    };
    if (width * across < viewWidth - 2 * MARGIN)
      at.x = Math.min(at.x, viewWidth - MARGIN - width * across);
    this.place({ page, x, y }, at);
  }

  /** From where to where the view can be seen, after scrolling the window if that is little. */
  private onScreen(scroller: HTMLElement, coveredBelow: number): [number, number] {
    const measure = (): [number, number] => {
      const { offsetTop = 0, height = innerHeight } = visualViewport ?? {};
      const top = offsetTop - scroller.getBoundingClientRect().top;
      return [Math.max(0, top), Math.min(scroller.clientHeight, top + height - coveredBelow)];
    };
    const [top, bottom] = measure();
    if (bottom - top < scroller.clientHeight * 0.6) scroller.parentElement?.scrollIntoView();
    return measure();
  }

  private fittingWidth(): number {
    return clamp((this.scroller?.clientWidth ?? 0) - 2 * MARGIN, NARROWEST, WIDEST);
  }

  private pageAt(y: number): number {
    const { scrollTop = 0 } = this.scroller ?? {};
    return this.column.pageAt((this.origin + scrollTop + y) / this.pageWidth);
  }

  private place(point: PagePoint, at: ViewPoint): void {
    const { scroller, column } = this;
    const pages = scroller?.firstElementChild;
    if (!scroller || !(pages instanceof HTMLElement)) return;
    this.pageWidth = Math.round(this.fittingWidth() * this.zoom);
    const total = column.height * this.pageWidth + this.slack;
    const offset = column.top(point.page) + point.y * column.heightOf(point.page);
    const top = offset * this.pageWidth - at.y;
    this.origin = Math.round(clamp(top - STRETCH / 2, 0, total - STRETCH));
    pages.style.width = `${this.pageWidth}px`;
    pages.style.height = `${Math.min(total, STRETCH)}px`;
    scroller.scrollTo(pages.offsetLeft + point.x * this.pageWidth - at.x, top - this.origin);
    this.placedAt = scroller.scrollTop;
    this.near = this.findNear();
    this.publish();
  }

  private findNear(): [number, number] {
    return [this.pageAt(-this.middle.y), this.pageAt(3 * this.middle.y)];
  }

  private follow(): void {
    if (!this.scroller || this.scroller.scrollTop === this.placedAt) return;
    const { scrollTop, scrollHeight, clientHeight } = this.scroller;
    const below = scrollHeight - clientHeight - scrollTop;
    const before = [this.current, ...this.near].join();
    this.placedAt = NaN;
    // The line that picks the current page moves to the view's edge at both ends of the document.
    const line = Math.min(scrollTop, Math.max(clientHeight / 2, clientHeight - below));
    this.current = this.pageAt(line);
    this.near = this.findNear();
    const hasMoreBelow = this.origin + STRETCH < this.column.height * this.pageWidth - 1;
    if ((this.origin > 0 && scrollTop < clientHeight) || (hasMoreBelow && below < clientHeight))
      this.zoomTo(this.zoom);
    else if (before !== [this.current, ...this.near].join()) this.publish();
  }

  private publish(): void {
    this.version++;
    for (const listener of this.listeners) listener();
  }
}
