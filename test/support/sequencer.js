const SLOWEST_FIRST = [/browser.corpus/, /test.(corpus|browser)/, /\.server\.test\.ts$/, /./];

const rank = ({ path }) => SLOWEST_FIRST.findIndex((pattern) => pattern.test(path));

/** A long suite that started last would leave the other worker idle for minutes. */
export default class SlowestFirst {
  sort(tests) {
    return tests.toSorted((a, b) => rank(a) - rank(b) || a.path.localeCompare(b.path));
  }

  cacheResults() {}
}
