import type { Placement } from '../document/geometry.ts';
import { geometryOf } from '../document/pages.ts';
import { toBox } from '../document/rects.ts';
import type { DrawingContext } from '../draw/drawing-context.ts';
import { drawReport, paperLike, signatureRoom, type Report } from '../draw/report.ts';
import { legibleAt } from '../find/backing.ts';
import type { SignaturePlan } from './prepare-signature.ts';
import type { Signable } from './signable.ts';

/**
 * Appends the certificate page, where the file takes one. Returns the plan as it will be drawn:
 * with the signature's place on that page, or with the backing that its own place needs.
 */
export async function layOutPlan(
  signable: Signable,
  context: DrawingContext,
  plan: SignaturePlan,
): Promise<SignaturePlan> {
  const { target, stamp, certificate } = plan;
  // A prepared file has its record page, and one signature does not complete it.
  const takesNoPage = signable.allowance.restriction ?? signable.request;
  const room = takesNoPage
    ? undefined
    : await appendCertificate(signable, context, certificate, 'certificatePage' in target);
  if (!('certificatePage' in target))
    return { ...plan, stamp: await legibleAt(signable, placeOfSignature(signable, plan), stamp) };
  // The page has a QR code of its own.
  const look = { ...stamp.look, qrCode: false };
  return {
    ...plan,
    target: room ? { placement: room } : { invisible: true },
    stamp: { ...stamp, look },
  };
}

/** Where the signature shows on the document's own pages, if it does. */
export function placeOfSignature(
  { emptyFields }: Signable,
  { target, newFields = [] }: Pick<SignaturePlan, 'target' | 'newFields'>,
): Placement | undefined {
  if ('placement' in target) return target.placement;
  if (!('field' in target)) return undefined;
  return [...emptyFields, ...newFields].find(({ name }) => name === target.field)?.placement;
}

/** Returns the place that is left free for a signature, if one was asked for. */
async function appendCertificate(
  { file, pages }: Signable,
  context: DrawingContext,
  report: Report,
  hasSignature: boolean,
): Promise<Placement | undefined> {
  const paper = paperLike(await geometryOf(file, await pages.page(pages.count)));
  // It must be one page: the verifier takes a second one for a change of content.
  for (let size = 8.5; ; size *= 0.85) {
    const [page, overflow] = await drawReport(context, report, paper, size, hasSignature);
    if (!page || overflow) continue;
    await page.appendAsPage(pages.rootRef, (await file.catalog()).has('StructTreeRoot'));
    if (!hasSignature) return undefined;
    const { x, y, width, height } = signatureRoom(report, page.width);
    return { page: pages.count + 1, ...toBox([x, y, x + width, y + height], page) };
  }
}
