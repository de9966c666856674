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
import { readPageMarks } from '../document/page-marks.ts';
import { geometryOf, type Page } from '../document/pages.ts';
import { Ref, type Dict } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import type { Change } from './change.ts';
import type { Comparison } from './comparison.ts';

/** One place in which a widget can be seen, and what it does there. */
export type Spot = Pick<Change, 'page' | 'covers' | 'isUnvouched' | 'area'>;

/** Something that a page shows, with the widget that shows it, if one does. */
type Shown = Box & { widget?: number };

interface Beneath {
  text: Shown[];
  signatures: Shown[];
  images: Box[];
  isComplete: boolean;
}

/** What one widget lies over on one page. */
interface Hidden {
  /** Its share of the page. */
  share: number;
  marks?: 'signature' | 'text';
  picture: boolean;
  /** False where the page may show more than could be read. */
  isComplete: boolean;
}

/**
 * Text's extent is an estimate, and a field often touches its label. Less than this, in square
 * points, is not covering.
 */
const GRAZE = 12;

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
        const { share, marks, picture, isComplete } = await this.hiddenBy(ref.number, rect, page);
        // A field that was there when the page was signed may be large, if it hides nothing.
        const counts = areNew || marks || (share >= LARGE_SHARE && (picture || !isComplete));
        const coveredPicture = draws && picture ? 'picture' : undefined;
        spots.push({
          page: page.number,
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
    const { text, signatures, images, isComplete } = await this.beneath(page);
    const hides = (shown: Shown[]): boolean => {
      const share = shown
        .filter((other) => other.widget !== widget)
        .reduce((sum, other) => sum + overlap(box, other), 0);
      return share * geometry.width * geometry.height > GRAZE;
    };
    const hidden = { share: overlap(box, WHOLE_PAGE), picture: hides(images), isComplete };
    if (hides(signatures)) return { ...hidden, marks: 'signature' };
    return hides(text) ? { ...hidden, marks: 'text' } : hidden;
  }

  private beneath(page: Page): Promise<Beneath> {
    const beneath = this.pages.get(page) ?? this.readBeneath(page);
    this.pages.set(page, beneath);
    return beneath;
  }

  /** The page's own marks, and the values and signatures that its fields showed before. */
  private async readBeneath(page: Page): Promise<Beneath> {
    const { before, after } = this.comparison;
    const marks = await readPageMarks(after.file, page);
    const geometry = await geometryOf(after.file, page);
    const signatures: Shown[] = [];
    for (const item of after.annotations[page.number - 1] ?? []) {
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
    return { ...marks, signatures };
  }
}
