import type { LaterChange } from '@freesign/verifier';

/** A page's number in the signed version and in the whole file. It may be in only one of them. */
export interface PagePair {
  before?: number;
  after?: number;
}

type Match = Required<PagePair>;

/**
 * Pairs the pages by their ids, so that one inserted page does not make all that follow differ.
 * Each page is in exactly one pair, and both orders are kept, so a moved page always shows.
 */
export function pairPages(before: readonly unknown[], after: readonly unknown[]): PagePair[] {
  const numbers = new Map(before.map((id, index) => [id, index + 1]));
  const matches = after.flatMap((id, index) => {
    const number = numbers.get(id);
    return number ? [{ before: number, after: index + 1 }] : [];
  });
  const end = { before: before.length + 1, after: after.length + 1 };
  const pairs: PagePair[] = [];
  let [was, now] = [1, 1];
  for (const next of [...longestInOrder(matches), end]) {
    // A page that took another's place is shown beside it.
    while (was < next.before && now < next.after) pairs.push({ before: was++, after: now++ });
    while (was < next.before) pairs.push({ before: was++ });
    while (now < next.after) pairs.push({ after: now++ });
    if (next !== end) pairs.push({ before: was++, after: now++ });
  }
  return pairs;
}

/** The longest increasing subsequence, by patience sorting. */
function longestInOrder(matches: readonly Match[]): Match[] {
  const ends: Match[] = [];
  const previous = new Map<Match, Match | undefined>();
  for (const match of matches) {
    const length = ends.findLastIndex(({ before }) => before < match.before) + 1;
    previous.set(match, ends[length - 1]);
    ends[length] = match;
  }
  const run: Match[] = [];
  for (let match = ends.at(-1); match; match = previous.get(match)) run.push(match);
  return run.reverse();
}

/** The changes that may be on this page. A report counts pages as each revision had them. */
function changesOn(pair: PagePair, changes: readonly LaterChange[]): LaterChange[] {
  return changes.filter(({ page }) => page === pair.before || page === pair.after);
}

/** First the pages that the report objects to, then those that it names, then all others. */
export function mostTellingFirst(
  pairs: readonly PagePair[],
  changes: readonly LaterChange[],
): PagePair[] {
  const ranked = pairs.map((pair) => {
    const named = changesOn(pair, changes);
    if (!pair.before || !pair.after || named.some(({ allowed }) => !allowed))
      return { pair, rank: 0 };
    return { pair, rank: named.length > 0 ? 1 : 2 };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ pair }) => pair);
}
