/** The corpus tests are short files that run long. Started last, they would leave the other worker idle for minutes. */
export default class CorpusFirst {
  sort(tests) {
    const rank = ({ path }) =>
      [/browser.corpus/, /test.(corpus|browser)|operations/, /./].findIndex((pattern) =>
        pattern.test(path),
      );
    return tests.toSorted((a, b) => rank(a) - rank(b) || a.path.localeCompare(b.path));
  }

  cacheResults() {}
}
