// Our own pages are laid out from the left, and mirrored for a language that is read from the right.
import { directionOf, type Language } from '@freesign/messages';
import type { Box } from '../document/geometry.ts';

/** How one language's text is set on a surface. */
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

  /** Our own words keep the language's direction, even where they begin with "SHA-256". */
  own(text: string): string {
    return this.isRightToLeft ? `\u200f${text}` : text;
  }
}
