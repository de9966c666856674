// RFC 6962's tree, kept as a Merkle Mountain Range: only perfect subtrees are stored, and they
// never change. Sizes can pass 2^31, so nothing here uses bit operators.
import { concat, equalBytes } from './bytes.ts';
import { sha256 } from './hash.ts';

/** The hash of a log entry. Its prefix keeps a leaf from passing for an inner node. */
export const leafHash = (data: Uint8Array): Uint8Array => sha256(concat([Uint8Array.of(0), data]));
const nodeHash = (left: Uint8Array, right: Uint8Array): Uint8Array =>
  sha256(concat([Uint8Array.of(1), left, right]));

/** The root over perfect subtrees that are given from left to right, such as a tree's peaks. */
export const foldPeaks = (peaks: readonly Uint8Array[]): Uint8Array =>
  peaks.length ? peaks.reduceRight((right, left) => nodeHash(left, right)) : sha256('');

/** A perfect subtree's number: its place in an in-order walk. Leaf n is 2n. */
const nodeId = (start: number, width: number): number => 2 * start + width - 1;

/**
 * Adds a leaf to the peaks of a tree of `size` leaves, in place. Returns the nodes that this
 * completes.
 */
export function appendLeaf(
  peaks: Uint8Array[],
  size: number,
  leaf: Uint8Array,
): [id: number, hash: Uint8Array][] {
  const nodes: [number, Uint8Array][] = [[nodeId(size, 1), leaf]];
  let hash = leaf;
  for (let width = 2; (size + 1) % width === 0; width *= 2) {
    const left = peaks.pop();
    if (!left) throw new Error(`These are not the peaks of a tree of ${size} leaves.`);
    hash = nodeHash(left, hash);
    nodes.push([nodeId(size + 1 - width, width), hash]);
  }
  peaks.push(hash);
  return nodes;
}

function largestPowerUpTo(limit: number): number {
  let power = 1;
  while (power * 2 <= limit) power *= 2;
  return power;
}

function peaksOf(start: number, end: number): number[] {
  const width = largestPowerUpTo(end - start);
  return start === end ? [] : [nodeId(start, width), ...peaksOf(start + width, end)];
}

/** One hash of a proof: the stored nodes that fold into it, and the side on which it joins. */
export interface ProofStep {
  nodes: number[];
  position: 'left' | 'right';
}

/**
 * From the root down towards a boundary or a leaf, until `isReached`. Returns the siblings from the
 * bottom up.
 */
function descend(
  size: number,
  lastLeaf: number,
  isReached: (start: number, end: number) => boolean,
): { steps: ProofStep[]; start: number; end: number } {
  const steps: ProofStep[] = [];
  let start = 0;
  let end = size;
  while (!isReached(start, end)) {
    const split = start + largestPowerUpTo(end - start - 1);
    if (lastLeaf < split) {
      steps.unshift({ nodes: peaksOf(split, end), position: 'right' });
      end = split;
    } else {
      steps.unshift({ nodes: peaksOf(start, split), position: 'left' });
      start = split;
    }
  }
  return { steps, start, end };
}

/** The stored nodes that prove a leaf to be in a tree. Its index is from 0, below the size. */
export const inclusionPlan = (index: number, size: number): ProofStep[] =>
  descend(size, index, (start, end) => end - start === 1).steps;

/** The stored nodes that prove one tree to begin with another, for sizes 0 < from <= to. */
export function consistencyPlan(from: number, to: number): number[][] {
  const { steps, start, end } = descend(to, from - 1, (_, reached) => reached === from);
  return [...(start === 0 ? [] : [peaksOf(start, end)]), ...steps.map(({ nodes }) => nodes)];
}

/** The stored nodes that fold into the root of a tree of this size. */
export const rootPlan = (size: number): number[] => peaksOf(0, size);

const areSizes = (...sizes: number[]): boolean =>
  sizes.every((size) => Number.isSafeInteger(size) && size >= 0);
const areHashes = (hashes: readonly Uint8Array[]): boolean =>
  hashes.every(({ length }) => length === 32);

/** The sides follow from the index and the size, never from what a proof says of itself. */
export function verifyInclusion(
  index: number,
  size: number,
  leaf: Uint8Array,
  proof: readonly Uint8Array[],
  root: Uint8Array,
): boolean {
  if (!areSizes(index, size) || index >= size || !areHashes([leaf, ...proof])) return false;
  const steps = inclusionPlan(index, size);
  const climb = (hash: Uint8Array, sibling: Uint8Array, i: number): Uint8Array =>
    steps[i]?.position === 'left' ? nodeHash(sibling, hash) : nodeHash(hash, sibling);
  return steps.length === proof.length && equalBytes(proof.reduce(climb, leaf), root);
}

/** Whether the tree of `to` leaves begins with the tree of `from` leaves. */
export function verifyConsistency(
  from: number,
  to: number,
  oldRoot: Uint8Array,
  newRoot: Uint8Array,
  proof: readonly Uint8Array[],
): boolean {
  if (!areSizes(from, to) || from === 0 || from > to || !areHashes(proof)) return false;
  const { steps, start } = descend(to, from - 1, (_, end) => end === from);
  const [first, ...siblings] = start === 0 ? [oldRoot, ...proof] : proof;
  if (!first || siblings.length !== steps.length) return false;
  let old = first;
  let now = first;
  for (const [i, sibling] of siblings.entries()) {
    if (steps[i]?.position === 'left') {
      old = nodeHash(sibling, old);
      now = nodeHash(sibling, now);
    } else {
      now = nodeHash(now, sibling);
    }
  }
  return equalBytes(old, oldRoot) && equalBytes(now, newRoot);
}
