import type { Placement } from '../document/geometry.ts';
import { geometryOf } from '../document/pages.ts';
import { legibleAt } from '../find/backing.ts';
import { initialsOf } from '../form/additions.ts';
import type { Signable } from '../sign/signable.ts';
import { drawMark, drawStamp, type Stamp } from './appearances.ts';
import { Canvas } from './canvas.ts';
import type { DrawingContext } from './drawing-context.ts';
import { newPdf } from './new-pdf.ts';
import type { Typesetter } from './typesetter.ts';

/** Something that a signer is about to put on a page. */
export interface PreviewItem {
  placement: Placement;
  /** `signature` is the whole stamp; `mark` and `initials` are the handwriting alone. */
  kind: 'signature' | 'mark' | 'initials';
  /** What a typed mark spells, where that is not the stamp's name or its initials. */
  text?: string;
}

/** A PDF of one page without a ground, of the item's size, with the drawing that the file gets. */
export async function previewAppearance(
  signable: Signable,
  stamp: Stamp,
  { placement, kind, text }: PreviewItem,
  typesetter: Typesetter,
): Promise<Uint8Array> {
  const { file, pages, allowance } = signable;
  const { width, height } = await geometryOf(file, await pages.page(placement.page));
  const spelt = text || (kind === 'initials' ? initialsOf(stamp.name) : stamp.name);
  const draw = async (context: DrawingContext): Promise<Canvas[]> => {
    context.disclose(stamp.name, initialsOf(stamp.name));
    const canvas = new Canvas(context, placement.width * width, placement.height * height);
    if (kind === 'signature') await drawStamp(canvas, await legibleAt(signable, placement, stamp));
    else await drawMark(canvas, spelt, stamp.mark, stamp.look);
    return [canvas];
  };
  return newPdf(typesetter.with({ language: stamp.language }), draw, allowance.archivePart);
}
