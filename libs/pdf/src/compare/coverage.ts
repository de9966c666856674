import { toLatin1 } from '@freesign/crypto';
import { visibleRect, type FormNode } from '../document/fields.ts';
import {
  boxOfRect,
  LARGE_SHARE,
  overlap,
  WHOLE_PAGE,
  type Box,
  type Rect,
} from '../document/geometry.ts';
import { geometryOf, type Page } from '../document/pages.ts';
import type { Dict } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import { liesOver, onlyClipsText, readBeneath, type Beneath } from './beneath.ts';
import type { Change } from './change.ts';
import type { Comparison } from './comparison.ts';

/** One place in which a widget can be seen, and what it does there. */
export type Spot = Pick<Change, 'page' | 'box' | 'covers' | 'isUnvouched' | 'area'>;

/** What one widget lies over on one page. */
interface Hidden {
  box: Box;
  /** Its share of the page. */
  share: number;
  marks?: 'signature' | 'text';
  /** It does more than clip the edge of a line. */
  hidesMarks: boolean;
  picture: boolean;
  /** False where the page may show more than could be read. */
  isComplete: boolean;
}

/** False only where it plainly draws nothing: no colours, and no appearance or an empty one. */
async function drawsAnything(file: PdfFile, widget: Dict): Promise<boolean> {
  const look = await file.dict(widget.get('MK'));
  if (look?.keys().some((key) => key !== 'R')) return true;
  const appearances = await file.dict(widget.get('AP'));
  for (const value of appearances?.entries.values() ?? []) {
    const stream = await file.stream(value);
    if (!stream) return true;
    // Comments, white space, and saving or restoring the graphics state draw nothing.
    const operators = toLatin1(await file.decoded(stream)).replace(/%[^\r\n]*|\s|[qQ]/g, '');
    if (operators) return true;
  }
  return false;
}

/** What widgets lie over. */
export class Coverage {
  private readonly pages = new Map<Page, Promise<Beneath>>();

  constructor(private readonly comparison: Comparison) {}

  /** One entry for each place in which the widgets can be seen. */
  async of(widgets: readonly FormNode[], areNew: boolean, isUnvouched: boolean): Promise<Spot[]> {
    const { after, isFirstSigning } = this.comparison;
    // A scan's words are pixels. Its first signer has seen what they cover, and a field that was
    // there was meant for it.
    const mayHidePicture = (areNew || isUnvouched) && !isFirstSigning;
    const spots: Spot[] = [];
    for (const { ref, dict } of widgets) {
      const rect = await visibleRect(after.file, dict);
      if (!rect) continue;
      const draws = mayHidePicture && (await drawsAnything(after.file, dict));
      for (const page of after.listedOn.get(ref.number) ?? []) {
        const hidden = await this.hiddenBy(ref.number, rect, page);
        const { box, share, marks, hidesMarks, picture, isComplete } = hidden;
        // A field that was there when the page was signed may be large, if it hides nothing.
        const counts = areNew || hidesMarks || (share >= LARGE_SHARE && (picture || !isComplete));
        const coveredPicture = draws && picture ? 'picture' : undefined;
        spots.push({
          page: page.number,
          box,
          covers: marks ?? coveredPicture,
          isUnvouched: isUnvouched && draws,
          area: counts ? { widget: ref.number, share } : undefined,
        });
      }
    }
    return spots;
  }

  private async hiddenBy(widget: number, rect: Rect, page: Page): Promise<Hidden> {
    const geometry = await geometryOf(this.comparison.after.file, page);
    const box = boxOfRect(geometry, rect);
    const beneath = await this.beneath(page);
    const share = overlap(box, WHOLE_PAGE);
    const over = liesOver(beneath, box, widget);
    const isClipping = over.marks === 'text' && onlyClipsText(beneath, box, widget);
    const hidesMarks = over.marks !== undefined && !isClipping;
    return { ...over, hidesMarks, box, share, isComplete: beneath.isComplete };
  }

  private beneath(page: Page): Promise<Beneath> {
    const { before, after } = this.comparison;
    const beneath = this.pages.get(page) ?? readBeneath(after.file, page, before);
    this.pages.set(page, beneath);
    return beneath;
  }
}
