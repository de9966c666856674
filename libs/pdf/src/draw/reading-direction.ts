// Our own pages are laid out from the left, and mirrored for a language that is read from the
// right.
import { directionOf, type Language } from '@freesign/messages';
import type { Box } from '../document/geometry.ts';

/** Where things go on a surface, for one language. */
export class ReadingDirection {
  readonly isRightToLeft: boolean;

  constructor(
    language: Language | undefined,
    private readonly surfaceWidth: number,
  ) {
    this.isRightToLeft = directionOf(language ?? 'en') === 'rtl';
  }

  /** The left edge of something that begins `start` from the side where reading begins. */
  left(start: number, width: number): number {
    return this.isRightToLeft ? this.surfaceWidth - start - width : start;
  }

  box(box: Box): Box {
    return { ...box, x: this.left(box.x, box.width) };
  }
}
