import { drawMark, drawStamp, type Stamp } from './appearances.ts';
import { Canvas } from './canvas.ts';
import { newPdf } from './new-pdf.ts';
import type { Typesetter } from './typesetter.ts';
import type { Placement } from '../document/geometry.ts';
import { geometryOf } from '../document/pages.ts';
import type { Signable } from '../sign/signable.ts';

/** Something that a signer is about to put on a page. */
export interface PreviewItem {
  placement: Placement;
  /** `signature` is the whole stamp; `mark` and `initials` are the handwriting alone. */
  kind: 'signature' | 'mark' | 'initials';
  /** What a typed mark spells, where that is not the stamp's name. */
  text?: string;
}

/** A PDF of one page without a ground, of the item's size, with the drawing that the file gets. */
export async function previewAppearance(
  { file, pages }: Signable,
  stamp: Stamp,
  { placement, kind, text }: PreviewItem,
  typesetter: Typesetter,
): Promise<Uint8Array> {
  const { width, height } = await geometryOf(file, await pages.page(placement.page));
  return newPdf(typesetter, async (context) => {
    const canvas = new Canvas(context, placement.width * width, placement.height * height);
    if (kind === 'signature') await drawStamp(canvas, stamp);
    else await drawMark(canvas, text ?? stamp.name, stamp.mark);
    return [canvas];
  });
}
