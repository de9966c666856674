import type { Box } from '../document/geometry.ts';
import { readPageContent } from '../document/page-content.ts';
import { around, toBox } from '../document/rects.ts';
import type { Signable } from '../sign/signable.ts';

/** Characters that follow each other on one line of a page. */
export interface TextRun {
  text: string;
  box: Box;
  /** The box of each UTF-16 unit of `text`. */
  boxes: Box[];
}

/** A page's text, in the order in which it is drawn. A glyph of unknown meaning reads as U+FFFD. */
export async function pageText({ file, pages }: Signable, page: number): Promise<TextRun[]> {
  const content = await readPageContent(file, await pages.page(page));
  return content.runs.map(({ text, rects }) => ({
    text,
    box: toBox(around(rects), content),
    boxes: rects.map((rect) => toBox(rect, content)),
  }));
}
