import type { PdfFile } from '../syntax/pdf-file.ts';
import type { Box } from './geometry.ts';
import { readPageContent } from './page-content.ts';
import type { Page } from './pages.ts';
import { phrasesOf } from './phrases.ts';
import { toBox } from './rects.ts';
import { withoutTags } from './tags.ts';

/** What a field could hide on a page. Lines to write on and field tags are not text. */
export interface PageMarks {
  text: Box[];
  images: Box[];
  /** False where the content was damaged or too long to follow to its end. */
  isComplete: boolean;
}

/** Where a page shows text and images. */
export async function readPageMarks(file: PdfFile, page: Page): Promise<PageMarks> {
  const content = await readPageContent(file, page);
  const words = withoutTags(content.runs)
    .flatMap(phrasesOf)
    .filter(({ kind }) => kind === 'words');
  return {
    text: words.map(({ rect }) => toBox(rect, content)),
    images: content.images.map((rect) => toBox(rect, content)),
    isComplete: content.isComplete,
  };
}
