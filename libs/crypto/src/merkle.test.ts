import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { toHex } from './bytes.ts';
import {
  appendLeaf,
  consistencyPlan,
  foldPeaks,
  inclusionPlan,
  leafHash,
  verifyConsistency,
  verifyInclusion,
} from './merkle.ts';

// RFC 6962, section 2.1, word for word.
const hash = (...parts) => createHash('sha256').update(Buffer.concat(parts)).digest();
const splitOf = (n) => 2 ** Math.ceil(Math.log2(n) - 1);
const root = (d) =>
  d.length === 1
    ? hash(Buffer.of(0), d[0])
    : hash(Buffer.of(1), root(d.slice(0, splitOf(d.length))), root(d.slice(splitOf(d.length))));

function path(m, d, k = splitOf(d.length)) {
  if (d.length === 1) return [];
  return m < k
    ? [...path(m, d.slice(0, k)), root(d.slice(k))]
    : [...path(m - k, d.slice(k)), root(d.slice(0, k))];
}

function subproof(m, d, isWhole, k = splitOf(d.length)) {
  if (m === d.length) return isWhole ? [] : [root(d)];
  return m <= k
    ? [...subproof(m, d.slice(0, k), isWhole), root(d.slice(k))]
    : [...subproof(m - k, d.slice(k), false), root(d.slice(0, k))];
}

it('has the roots and proofs of a naive tree, and accepts them only where they belong', () => {
  const property = fc.property(fc.integer({ min: 1, max: 150 }), fc.nat(), (size, pick) => {
    const data = Array.from({ length: size }, (_, i) => Buffer.from(String(i)));
    const peaks = [];
    const nodes = new Map(data.flatMap((leaf, i) => appendLeaf(peaks, i, leafHash(leaf))));
    const fold = (ids) => foldPeaks(ids.map((id) => nodes.get(id)));
    const index = pick % size;
    const inclusion = inclusionPlan(index, size).map((step) => fold(step.nodes));
    const consistency = consistencyPlan(index + 1, size).map(fold);
    expect([foldPeaks(peaks), ...inclusion, ...consistency].map(toHex)).toEqual(
      [root(data), ...path(index, data), ...subproof(index + 1, data, true)].map(toHex),
    );

    const leaf = leafHash(data[index]);
    const old = root(data.slice(0, index + 1));
    const wrong = hash();
    expect(
      [index, index + 1].map((at) => verifyInclusion(at, size, leaf, inclusion, root(data))),
    ).toEqual([true, false]);
    expect(
      [
        [old, root(data)],
        [wrong, root(data)],
        [old, wrong],
      ].map((roots) => verifyConsistency(index + 1, size, ...roots, consistency)),
    ).toEqual([true, false, false]);
  });
  fc.assert(property, { numRuns: 200 });
});
