import type { Box } from '../document/geometry.ts';

/** Characters that follow each other on one line of a page. */
export interface TextRun {
  text: string;
  box: Box;
  /** The box of each UTF-16 unit of `text`. */
  boxes: Box[];
}
