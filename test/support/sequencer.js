import { statSync } from 'node:fs';

const SLOWEST_FIRST = [
  /browser.(accessibility|untranslated|signing|forms|link|firefox|webkit)|corpus.(unsigned|dss)/,
  /release.(deployment|upgrade)|interop.(contract|outside|signing|postgres|authorities)/,
  /(faults|operations|request-turn|replace-ca|eventstoredb-store|kms-signer|doctor)\.server/,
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
