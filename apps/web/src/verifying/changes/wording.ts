// What the comparison says. Pictures are one program's view of a file, so nothing here calls a
// file unchanged, or a change harmless.
import type { Translator } from '@freesign/messages';
import type { Box } from '@freesign/pdf';
import type { LaterChange } from '@freesign/verifier';
import type { ComparedPage } from './versions.ts';

type Outcome = Pick<ComparedPage, 'pair' | 'outcome'>;

type Words = Translator<'comparison'>;

export type Side = 'before' | 'after';

export function titleOf({ pair: { before, after }, outcome }: Outcome, t: Words): string {
  const page = after ?? before ?? 0;
  if (!before) return t('titles.added', { page });
  if (!after) return t('titles.removed', { page });
  if (outcome === 'undrawable' || outcome === 'resized') return t(`titles.${outcome}`, { page });
  return before === after ? t('titles.changed', { page }) : t('titles.moved', { page, before });
}

/** On the document's own page, which is not mirrored for a right-to-left language. */
const PLACES = [
  ['topLeft', 'top', 'topRight'],
  ['left', 'middle', 'right'],
  ['bottomLeft', 'bottom', 'bottomRight'],
] as const;

export function placeOf({ x, y, width, height }: Box, t: Words): string {
  if (width * height > 0.5) return t('places.most');
  const third = (middle: number): number => Math.min(2, Math.floor(3 * middle));
  const place = PLACES[third(y + height / 2)]?.[third(x + width / 2)] ?? 'middle';
  return t(`places.${place}`);
}

/** What has been found, once the comparison rests. */
export function summaryOf(pages: readonly Outcome[], total: number, t: Words): string[] {
  const failed = pages.filter(({ outcome }) => outcome === 'undrawable').length;
  const same = pages.filter(({ outcome }) => outcome === 'same').length;
  const differing = pages.length - failed - same;
  const isPartial = pages.length < total || failed > 0;
  const sentences = isPartial ? [t('summary.compared', { compared: same + differing, total })] : [];
  if (differing > 0) sentences.push(t('summary.differing', { count: differing }));
  else if (!isPartial) sentences.push(t('summary.unseen'));
  else if (same > 0) sentences.push(t('summary.unseenSoFar'));
  return sentences;
}

/**
 * The warning for a file with a change that is not allowed. It stands beside visible differences
 * too, since a harmless one may share its page with a hidden one.
 */
export function cautionOf(
  pages: readonly Outcome[],
  changes: readonly LaterChange[],
  t: Words,
): string | undefined {
  if (changes.every(({ allowed }) => allowed)) return undefined;
  const isSeen = pages.some(({ outcome }) => outcome !== 'same' && outcome !== 'undrawable');
  return t(isSeen ? 'cautions.seen' : 'cautions.unseen');
}
