import { statSync } from 'node:fs';

const SLOWEST_FIRST = [
  /browser.(corpus|accessibility|signing|verifying)|corpus.(unsigned|forms|placement)/,
  /release.(deployment|upgrade)|interop.(contract|outside|signing)|(faults|operations)\.server/,
  /test.(corpus|browser)/,
  /test.(interop|release)|\.server\.test\.ts$/,
  /./,
];

const rank = ({ path }) => SLOWEST_FIRST.findIndex((pattern) => pattern.test(path));
const size = ({ path }) => statSync(path).size;

/** A long suite that started last would leave the other workers idle for minutes. */
export default class SlowestFirst {
  sort(tests) {
    return tests.toSorted((a, b) => rank(a) - rank(b) || size(b) - size(a));
  }

  cacheResults() {}
}
