import {
  attestationsOf,
  equalBytes,
  FreeSignError,
  isOtsFile,
  readOtsAnswer,
  readOtsFile,
  type BlockHeader,
} from '@freesign/crypto';
import { readableTime } from '@freesign/domain';
import { check, type Check } from './report.ts';

export interface OtsResult {
  check: Check;
  heights: number[];
}

/** Walks a proof from the digest that it must start at. A Bitcoin attestation counts only against that block's header. */
export function checkOts(
  proof: Uint8Array | undefined,
  digest: Uint8Array,
  headers: readonly BlockHeader[] = [],
): OtsResult {
  if (!proof) return { check: check('info', 'There is no OpenTimestamps proof.'), heights: [] };
  try {
    const root = isOtsFile(proof) ? readOtsFile(proof) : readOtsAnswer(proof, digest);
    if (!equalBytes(root.message, digest))
      return { check: check('fail', 'The OpenTimestamps proof is for other bytes.'), heights: [] };
    const attestations = attestationsOf(root);
    const blocks = attestations
      .filter((attestation) => attestation.type === 'bitcoin')
      .sort((a, b) => a.height - b.height);
    const heights = [...new Set(blocks.map(({ height }) => height))];
    for (const { height, node } of blocks) {
      const header = headers.find(
        (each) => equalBytes(each.merkleRoot, node.message) && (each.height ?? height) === height,
      );
      if (header)
        return {
          check: check(
            'ok',
            `It existed by ${readableTime(header.time)}, the time of Bitcoin block ${height} (${header.hash}).`,
          ),
          heights,
        };
    }
    const refuted = heights.find((height) => headers.some((header) => header.height === height));
    if (refuted !== undefined)
      return {
        check: check(
          'fail',
          `The proof names Bitcoin block ${refuted}, but does not lead to that block.`,
        ),
        heights,
      };
    const named = `The proof names Bitcoin block ${heights[0]}`;
    if (heights.length)
      return {
        check: headers.length
          ? check('warn', `${named}, and leads to none of the headers given.`)
          : check('info', `${named}. Only that block's header can confirm it.`),
        heights,
      };
    const isPending = attestations.some(({ type }) => type === 'pending');
    return {
      check: check(
        'info',
        isPending
          ? 'A calendar has promised to put it into Bitcoin. This copy of the proof does not show that yet.'
          : 'The proof ends in an attestation of an unknown kind.',
      ),
      heights,
    };
  } catch (error) {
    if (!(error instanceof FreeSignError)) throw error;
    return { check: check('fail', error.message), heights: [] };
  }
}
