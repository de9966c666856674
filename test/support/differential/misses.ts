// Holds the verifier's report of a later revision against what the viewers draw.
import { FreeSignError } from '@freesign/crypto';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import { differs, drawingsOf, MOST_PAGES } from './drawings.ts';

/**
 * Changes that belong to no one page, since they can alter any. Each makes the file `modified`.
 * No other change excuses a page that it does not name.
 */
const ON_EVERY_PAGE = new RegExp(
  '^(revision_|object_|trailer_|bytes_after_end|encryption_changed|page_tree_changed|' +
    'layers_changed|catalog_replaced|catalog_entry_changed|form_entry_changed)',
);

async function reportOn(pdf) {
  try {
    return await verifyPdf(bytesSource(pdf));
  } catch (error) {
    if (error instanceof FreeSignError) return undefined;
    throw error;
  }
}

/** A signed file after whose last signature nothing shows, with how it is drawn. Else undefined. */
export async function sampleOf(name, pdf) {
  const report = await reportOn(pdf);
  const isSettled = report?.signatures.at(-1)?.changes.every(({ kind }) => kind === 'ltv');
  return report?.verdict === 'valid' && isSettled
    ? { name, pdf, drawings: await drawingsOf(pdf) }
    : undefined;
}

/**
 * Each page that a viewer draws differently, though the report names no change on it. While the
 * verdict is `valid`, the difference must also lie within the boxes that the report gives.
 */
export async function missesIn(sample, pdf, judge = reportOn) {
  const report = await judge(pdf);
  if (!report?.signatures.length || report.verdict === 'invalid')
    return { outcome: 'refused', misses: [] };
  const changes = report.signatures.at(-1).changes.filter(({ kind }) => kind !== 'ltv');
  if (changes.some(({ finding, allowed }) => !allowed && ON_EVERY_PAGE.test(finding.code)))
    return { outcome: 'refused', misses: [] };

  const misses = [];
  let outcome = 'drawn alike';
  for (const [viewer, pages] of Object.entries(await drawingsOf(pdf))) {
    for (let page = 1; page <= MOST_PAGES; page++) {
      const [before, after] = [sample.drawings[viewer][page - 1], pages[page - 1]];
      if (!differs(before, after)) continue;
      outcome = 'drawn differently';
      const named = changes.filter((change) => concerns(change, page));
      const isPlaced = report.verdict === 'valid' && named.every(({ boxes }) => boxes?.length);
      const boxes = named.flatMap((change) => change.boxes ?? []);
      if (named.length === 0) misses.push(`${viewer} ${after ? 'draws' : 'loses'} page ${page}`);
      else if (isPlaced && differs(before, after, boxes))
        misses.push(`${viewer} draws outside the boxes on page ${page}`);
    }
  }
  const said = `${report.verdict}: ${changes.map(({ finding, page }) => `${finding.code}@${page}`)}`;
  return { outcome, misses, said };
}

/** A page that comes or goes moves all those after it. */
function concerns({ page, finding }, drawn) {
  const movesOthers = ['page_added', 'page_removed'].includes(finding.code);
  return page === drawn || (movesOthers && page < drawn);
}
