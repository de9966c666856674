import { visibleRect } from '../document/fields.ts';
import { boxOfRect, type Rect } from '../document/geometry.ts';
import type { PageContent } from '../document/page-content.ts';
import { geometryOf, type Page } from '../document/pages.ts';
import type { Drawing } from '../document/path-tracer.ts';
import { areaOf, toRect, type Size } from '../document/rects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';

/** Whether something is so large that it is a scan or a background. */
export const fillsPage = (rect: Rect, { width, height }: Size): boolean =>
  areaOf(rect) >= 0.6 * width * height;

/** What is drawn on a page, without white shapes and a pale background. */
export function inkedDrawings(content: PageContent): Drawing[] {
  return content.drawings.filter(
    ({ rect, lightness = 0 }) => lightness < (fillsPage(rect, content) ? 0.8 : 0.98),
  );
}

/** Where a page has fields, comments and links, in points as it is displayed. */
export async function annotationRects(file: PdfFile, page: Page): Promise<Rect[]> {
  const geometry = await geometryOf(file, page);
  const rects: Rect[] = [];
  for (const item of await file.array(page.dict.get('Annots'))) {
    const annotation = await file.dict(item);
    const rect = annotation && (await visibleRect(file, annotation));
    if (rect && (await file.name(annotation.get('Subtype'))) !== 'Popup')
      rects.push(toRect(boxOfRect(geometry, rect), geometry));
  }
  return rects;
}
