import {
  attestationsOf,
  equalBytes,
  FreeSignError,
  isOtsFile,
  readOtsAnswer,
  readOtsFile,
  type BlockHeader,
} from '@freesign/crypto';
import { check } from './coded-report.ts';
import { finding, findingOfError } from './findings/finding.ts';
import type { Check } from './report.ts';

/** The outcome for an OpenTimestamps proof. */
export interface OtsResult {
  check: Check;
  /** The Bitcoin blocks that the proof names, lowest first. */
  heights: number[];
}

type Attestation = ReturnType<typeof attestationsOf>[number];
type Block = Extract<Attestation, { type: 'bitcoin' }>;

/**
 * Walks a proof from the digest that it must start at. A Bitcoin attestation counts only against
 * that block's header.
 */
export function checkOts(
  proof: Uint8Array | undefined,
  digest: Uint8Array,
  headers: readonly BlockHeader[] = [],
): OtsResult {
  if (!proof) return { check: check('info', 'no_ots_proof'), heights: [] };
  try {
    const root = isOtsFile(proof) ? readOtsFile(proof) : readOtsAnswer(proof, digest);
    if (!equalBytes(root.message, digest))
      return { check: check('fail', 'ots_for_other_bytes'), heights: [] };
    const attestations = attestationsOf(root);
    const blocks = attestations
      .filter((attestation) => attestation.type === 'bitcoin')
      .sort((a, b) => a.height - b.height);
    const heights = [...new Set(blocks.map(({ height }) => height))];
    return { check: checkBlocks(blocks, headers) ?? withoutBlock(attestations), heights };
  } catch (error) {
    if (!(error instanceof FreeSignError)) throw error;
    return { check: check('fail', findingOfError(error)), heights: [] };
  }
}

/** Undefined where the proof names no block. */
function checkBlocks(blocks: readonly Block[], headers: readonly BlockHeader[]): Check | undefined {
  const [lowest] = blocks;
  if (!lowest) return undefined;
  for (const { height, node } of blocks) {
    const header = headers.find(
      (each) => equalBytes(each.merkleRoot, node.message) && (each.height ?? height) === height,
    );
    if (!header) continue;
    const time = new Date(header.time).toISOString();
    return check('ok', finding('ots_confirmed', { time, height, hash: header.hash }));
  }
  const refuted = blocks.find(({ height }) => headers.some((header) => header.height === height));
  if (refuted) return check('fail', finding('ots_refuted', { height: refuted.height }));
  const { height } = lowest;
  if (headers.length > 0) return check('warn', finding('ots_headers_unmatched', { height }));
  return check('info', finding('ots_needs_header', { height }));
}

function withoutBlock(attestations: readonly Attestation[]): Check {
  const isPending = attestations.some(({ type }) => type === 'pending');
  return check('info', isPending ? 'ots_pending' : 'ots_attestation_unknown');
}
