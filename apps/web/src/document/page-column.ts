import type { PageSize } from './renderer.ts';

const A4: PageSize = { width: 595, height: 842 };
const GAP = 0.016;

/**
 * Where the pages lie, one below the other and all equally wide. That width is the unit, so the
 * zoom changes nothing here. A page that has not been read yet is taken to be like the first.
 */
export class PageColumn {
  readonly count: number;
  private readonly sizes = new Map<number, PageSize>();
  private readonly tops: Float64Array;

  constructor(count: number) {
    this.count = Math.max(1, count);
    this.tops = new Float64Array(this.count + 1);
    this.arrange();
  }

  get height(): number {
    return this.top(this.count + 1);
  }

  size(page: number): PageSize {
    return this.sizes.get(page) ?? this.sizes.get(1) ?? A4;
  }

  top(page: number): number {
    return this.tops[page - 1] ?? 0;
  }

  heightOf(page: number): number {
    const { width, height } = this.size(page);
    return height / width;
  }

  /** The last page that begins at or above `offset`, or else the first. */
  pageAt(offset: number): number {
    let [low, high] = [1, this.count];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.top(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Records a page's real size, and tells whether it differs from what was assumed. */
  learn(page: number, size: PageSize): boolean {
    const assumed = this.size(page);
    this.sizes.set(page, size);
    if (assumed.width === size.width && assumed.height === size.height) return false;
    this.arrange();
    return true;
  }

  private arrange(): void {
    this.tops[0] = GAP;
    for (let page = 1; page <= this.count; page++)
      this.tops[page] = this.top(page) + this.heightOf(page) + GAP;
  }
}
