import { visibleRect, type Field } from '../document/fields.ts';
import { boxOfRect, overlap, type Box } from '../document/geometry.ts';
import { geometryOf, type Page } from '../document/pages.ts';
import type { Size } from '../document/rects.ts';
import { Ref } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { marksOf } from './known-marks.ts';

/** Something that a page shows, with the widget that shows it, if one does. */
type Shown = Box & { widget?: number };

/** All on a page that a widget could hide. */
export interface Beneath {
  size: Size;
  text: Shown[];
  signatures: Shown[];
  images: Box[];
  /** False where the page may show more than could be read. */
  isComplete: boolean;
}

/** A file before the widget came, and the field of each of its widgets, by object number. */
interface Earlier {
  file: PdfFile;
  owners: ReadonlyMap<number, Field>;
}

/**
 * Text's extent is an estimate, and a field often touches its label. Less than this, in square
 * points, is not covering.
 */
const GRAZE = 12;

/** The page's own marks, and the values and signatures that its fields showed before. */
export async function readBeneath(file: PdfFile, page: Page, before: Earlier): Promise<Beneath> {
  const marks = await marksOf(file, page);
  const geometry = await geometryOf(file, page);
  const signatures: Shown[] = [];
  for (const item of await file.array(page.dict.get('Annots'))) {
    if (!(item instanceof Ref)) continue;
    const field = before.owners.get(item.number);
    if (!field?.value) continue;
    const widget = field.widgets.find(({ ref }) => ref.number === item.number);
    const rect = widget && (await visibleRect(before.file, widget.dict));
    if (!rect) continue;
    const box = { ...boxOfRect(geometry, rect), widget: item.number };
    if (field.type === 'Sig') signatures.push(box);
    else if (await before.file.text(field.value)) marks.text.push(box);
  }
  return { ...marks, signatures, size: geometry };
}

/** A line can be read with this share of its height cut off, up to so many points. */
const LINE_EDGE = { share: 1 / 3, points: 6 };

/** Whether a box reaches only into the edges of the text that it lies over. */
export function onlyClipsText({ size, text }: Beneath, box: Box, widget: number): boolean {
  const thickness = (width: number, height: number): number =>
    Math.min(width * size.width, height * size.height);
  return text.every((line) => {
    const width = Math.min(box.x + box.width, line.x + line.width) - Math.max(box.x, line.x);
    const height = Math.min(box.y + box.height, line.y + line.height) - Math.max(box.y, line.y);
    const edge = Math.min(thickness(line.width, line.height) * LINE_EDGE.share, LINE_EDGE.points);
    return line.widget === widget || thickness(width, height) <= edge;
  });
}

/** What a box lies over, leaving out what its own widget showed. */
export function liesOver(
  { size, text, signatures, images }: Beneath,
  box: Box,
  widget?: number,
): { marks?: 'signature' | 'text'; picture: boolean } {
  const hides = (shown: Shown[]): boolean => {
    const share = shown
      .filter((other) => widget === undefined || other.widget !== widget)
      .reduce((sum, other) => sum + overlap(box, other), 0);
    return share * size.width * size.height > GRAZE;
  };
  const picture = hides(images);
  if (hides(signatures)) return { picture, marks: 'signature' };
  return hides(text) ? { picture, marks: 'text' } : { picture };
}
