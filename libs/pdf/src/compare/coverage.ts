import { toLatin1 } from '@freesign/crypto';
import { visibleRect, type FormNode } from '../document/fields.ts';
import { boxOfRect, LARGE_SHARE, overlap, WHOLE_PAGE, type Box } from '../document/geometry.ts';
import { readPageMarks } from '../document/page-marks.ts';
import { geometryOf, type Page } from '../document/pages.ts';
import { Ref, type Dict } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import type { Change } from './change.ts';
import type { Comparison } from './comparison.ts';

export type Spot = Pick<Change, 'page' | 'covers' | 'isUnvouched' | 'area'>;

interface Beneath {
  text: Box[];
  signatures: Box[];
  images: Box[];
  isComplete: boolean;
}

/** Text's extent is an estimate, and a field often touches its label. Less than this, in square points, is not covering. */
const GRAZE = 12;

/** False only for a widget that plainly draws nothing: no colours, and no appearance or an empty one. */
async function drawsAnything(file: PdfFile, widget: Dict): Promise<boolean> {
  if ((await file.dict(widget.get('MK')))?.keys().some((key) => key !== 'R')) return true;
  for (const value of (await file.dict(widget.get('AP')))?.entries.values() ?? []) {
    const stream = await file.stream(value);
    if (!stream || toLatin1(await file.decoded(stream)).replace(/%[^\r\n]*|\s|[qQ]/g, ''))
      return true;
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
    // A scan's words are pixels. Its first signer has seen what they cover, and a field that was there was meant for it.
    const mayHidePicture = (areNew || isUnvouched) && !isFirstSigning;
    const spots: Spot[] = [];
    for (const { ref, dict } of widgets) {
      const rect = await visibleRect(after.file, dict);
      const draws = mayHidePicture && rect !== undefined && (await drawsAnything(after.file, dict));
      for (const page of (rect && after.listedOn.get(ref.number)) ?? []) {
        const geometry = await geometryOf(after.file, page);
        const box = boxOfRect(geometry, rect!);
        const share = overlap(box, WHOLE_PAGE);
        if (!this.pages.has(page)) this.pages.set(page, this.beneath(page));
        const { text, signatures, images, isComplete } = await this.pages.get(page)!;
        const hides = (boxes: (Box & { widget?: number })[]): boolean =>
          boxes.reduce(
            (sum, other) => sum + (other.widget === ref.number ? 0 : overlap(box, other)),
            0,
          ) *
            geometry.width *
            geometry.height >
          GRAZE;
        const covered: Change['covers'] = hides(signatures)
          ? 'a signature'
          : hides(text)
            ? 'text'
            : undefined;
        // A field that was there when the page was signed may be large, as long as it hides nothing.
        const counts =
          areNew || covered || (share >= LARGE_SHARE && (hides(images) || !isComplete));
        const covers = covered ?? (draws && hides(images) ? 'a picture' : undefined);
        spots.push({
          page: page.number,
          covers,
          isUnvouched: isUnvouched && draws,
          area: counts ? { widget: ref.number, share } : undefined,
        });
      }
    }
    return spots;
  }

  /** The page's own marks, and the values and signatures that its fields showed before. */
  private async beneath(page: Page): Promise<Beneath> {
    const { before, after } = this.comparison;
    const marks = await readPageMarks(after.file, page);
    const geometry = await geometryOf(after.file, page);
    const signatures: Box[] = [];
    for (const item of after.annotations[page.number - 1]!) {
      const field = item instanceof Ref ? before.owners.get(item.number) : undefined;
      const rect =
        field?.value && (await visibleRect(before.file, (await before.file.dict(item))!));
      if (!rect) continue;
      const box = { ...boxOfRect(geometry, rect), widget: (item as Ref).number };
      if (field.type === 'Sig') signatures.push(box);
      else if (await before.file.text(field.value)) marks.text.push(box);
    }
    return { ...marks, signatures };
  }
}
