// A log and its witnesses in memory, for what a real server would never sign.
import { createHash, generateKeyPairSync, sign } from 'node:crypto';
import {
  appendLeaf,
  consistencyPlan,
  cosignatureLine,
  didKeyOf,
  foldPeaks,
  inclusionPlan,
  noteSigner,
  rootPlan,
  slimJwk,
  toHex,
} from '@freesign/crypto';
import { leafOf } from '@freesign/domain';
import {
  checkpointText,
  keysDocument,
  signCheckpoint,
  treeHeadSignature,
} from '@freesign/evidence';

export const COSIGNED_AT = new Date('2026-03-04T05:06:07Z');

export const seedOf = (text) => createHash('sha256').update(text).digest();
export const newLogKey = (origin, seed = origin) => noteSigner(origin, seedOf(seed));
export const newWitness = (name, seed = name) => noteSigner(name, seedOf(seed), 'witness');

/** Made-up final hashes. Two calls with one word begin alike. */
export const hashesOf = (word, count) =>
  Array.from({ length: count }, (_, i) => seedOf(`${word} ${i}`).toString('hex'));

function newHeadKey() {
  const { publicKey, privateKey: key } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const jwk = slimJwk(publicKey.export({ format: 'jwk' }));
  const signBytes = (message) => sign('sha256', message, { key, dsaEncoding: 'ieee-p1363' });
  return { did: didKeyOf(jwk), jwk, sign: signBytes };
}

const HEAD_KEY = newHeadKey();

/** A log of these final hashes. All such logs sign their tree heads with one key. */
export function logOf(hashes, signer = newLogKey('sign.example/log')) {
  const [peaks, nodes] = [[], new Map()];
  for (const [i, hash] of hashes.entries())
    for (const [id, node] of appendLeaf(peaks, i, leafOf(hash))) nodes.set(id, node);
  const fold = (ids) => toHex(foldPeaks(ids.map((id) => nodes.get(id))));
  const rootAt = (size) => fold(rootPlan(size));
  const pathOf = (index, size) =>
    inclusionPlan(index, size).map(({ nodes: ids, position }) => ({ hash: fold(ids), position }));

  function head(size = hashes.length) {
    const timestamp = COSIGNED_AT.toISOString();
    const unsigned = { log_id: HEAD_KEY.did, tree_size: size, root_hash: rootAt(size), timestamp };
    return { ...unsigned, signature: treeHeadSignature(unsigned, HEAD_KEY) };
  }
  function note(witnesses = [], size = hashes.length) {
    const tree = { origin: signer.key.name, size, rootHash: rootAt(size) };
    const lines = witnesses.map((each) => cosignatureLine(checkpointText(tree), each, COSIGNED_AT));
    return signCheckpoint(tree, signer) + lines.join('');
  }
  function answer(path, { witnesses = [], size = hashes.length } = {}) {
    const { pathname, searchParams } = new URL(path, 'http://127.0.0.1');
    if (pathname === '/checkpoint') return note(witnesses, size);
    if (pathname.endsWith('/witnesses')) return { witnesses: [], log_keys: [signer.key.vkey] };
    if (pathname.endsWith('/keys')) return keysDocument({ issuer: [HEAD_KEY], log: [HEAD_KEY] });
    if (pathname.endsWith('/latest')) {
      const { length } = hashes;
      const signed_tree_head = length > 0 ? head() : null;
      return { tree_size: length, root_hash: rootAt(length), signed_tree_head, backlog: 0 };
    }
    const [from, to] = ['from', 'to'].map((name) => Number(searchParams.get(name)));
    const proof = consistencyPlan(from, to).map(fold);
    return { from, to, from_root_hash: rootAt(from), to_root_hash: rootAt(to), proof };
  }
  return {
    key: signer.key.vkey,
    head,
    note,
    /** What the log's routes would answer. */
    answer,
    /** A bundle's `transparency`. */
    inclusion: (index, size = hashes.length) => ({
      entry_id: index + 1,
      leaf_hash: toHex(leafOf(hashes[index])),
      merkle_proof: pathOf(index, size),
      signed_tree_head: head(size),
    }),
    /** A bundle's `checkpoint`. */
    checkpoint: (index, witnesses, size = hashes.length) => ({
      note: note(witnesses, size),
      log_key: signer.key.vkey,
      leaf_index: index,
      proof: pathOf(index, size).map(({ hash }) => hash),
    }),
  };
}
