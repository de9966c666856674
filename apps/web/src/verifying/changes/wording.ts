// What the comparison says. Pictures are one program's view of a file, so nothing here calls a
// file unchanged, or a change harmless.
import type { Box } from '@freesign/pdf';
import type { LaterChange } from '@freesign/verifier';
import type { ComparedPage } from './versions.ts';

type Outcome = Pick<ComparedPage, 'pair' | 'outcome'>;

export const SIDES = { before: 'As signed', after: 'Now' };

export type Side = keyof typeof SIDES;

export function titleOf({ pair: { before, after }, outcome }: Outcome): string {
  if (!before) return `Page ${after} was added`;
  if (!after) return `Page ${before} of the signed version was removed`;
  if (outcome === 'undrawable') return `Page ${after} cannot be compared here`;
  if (outcome === 'resized') return `Page ${after} has another size, or was turned`;
  if (before !== after) return `Page ${after} looks different. It was page ${before}`;
  return `Page ${after} looks different`;
}

const PLACES = [
  ['Top left', 'Top', 'Top right'],
  ['Left', 'Middle', 'Right'],
  ['Bottom left', 'Bottom', 'Bottom right'],
];

export function placeOf({ x, y, width, height }: Box): string {
  if (width * height > 0.5) return 'Most of the page';
  const third = (middle: number): number => Math.min(2, Math.floor(3 * middle));
  return PLACES[third(y + height / 2)]?.[third(x + width / 2)] ?? 'Middle';
}

/** What has been found, once the comparison rests. */
export function summaryOf(pages: readonly Outcome[], total: number): string[] {
  const failed = pages.filter(({ outcome }) => outcome === 'undrawable').length;
  const same = pages.filter(({ outcome }) => outcome === 'same').length;
  const differing = pages.length - failed - same;
  const isPartial = pages.length < total || failed > 0;
  const sentences = isPartial ? [`Pages compared: ${same + differing} of ${total}.`] : [];
  if (differing === 1) sentences.push('One page differs from the version that was signed.');
  else if (differing > 1)
    sentences.push(`${differing} pages differ from the version that was signed.`);
  else if (!isPartial) sentences.push('The changes cannot be seen on any page here.');
  else if (same > 0) sentences.push('The changes cannot be seen on those pages here.');
  return sentences;
}

/**
 * The warning for a file with a change that is not allowed. It stands beside visible differences
 * too, since a harmless one may share its page with a hidden one.
 */
export function cautionOf(
  pages: readonly Outcome[],
  changes: readonly LaterChange[],
): string | undefined {
  if (changes.every(({ allowed }) => allowed)) return undefined;
  if (pages.some(({ outcome }) => outcome !== 'same' && outcome !== 'undrawable'))
    return 'Pictures cannot show every kind of change. Rely only on the version that was signed.';
  return (
    'The file was still changed in a way that is not allowed. Another program, or a printout, ' +
    'may show it differently. Rely only on the version that was signed.'
  );
}
