import {
  canonicalJson,
  fromHex,
  fromMultibase,
  jwkOfDidKey,
  rawToDerSignature,
  toHex,
  toMultibase,
  utf8,
  verifyInclusion,
  verifyP256Der,
} from '@freesign/crypto';
import { leafOf, type SignedTreeHead, type TreeHead } from '@freesign/domain';
import * as z from 'zod';
import type { DidSigner } from './did-signer.ts';
import { count, sha256Hex } from './scalars.ts';

/** The log's root at one size, with the log's signature. */
export const treeHeadSchema = z.object({
  log_id: z.string(),
  tree_size: count,
  root_hash: sha256Hex,
  timestamp: z.string(),
  signature: z.string(),
});

/** The proof that one entry is in the log: the path from its leaf to a signed tree head. */
export const inclusionSchema = z.object({
  entry_id: count.describe('From 1.'),
  leaf_hash: sha256Hex,
  merkle_proof: z.array(z.object({ hash: sha256Hex, position: z.enum(['left', 'right']) })),
  signed_tree_head: treeHeadSchema,
});
export type Inclusion = z.infer<typeof inclusionSchema>;

const signedBytes = ({ log_id, tree_size, root_hash, timestamp }: TreeHead): Uint8Array =>
  utf8(canonicalJson({ log_id, tree_size, root_hash, timestamp }));

/** The log's signature over a tree head: DER, in multibase. */
export const treeHeadSignature = (head: TreeHead, key: DidSigner): string =>
  toMultibase(rawToDerSignature(key.sign(signedBytes(head))));

/** Whether the key that the head names has signed it. Whether to trust that key is not judged. */
export async function isAuthenticHead(head: SignedTreeHead): Promise<boolean> {
  try {
    return await verifyP256Der(
      jwkOfDidKey(head.log_id),
      signedBytes(head),
      fromMultibase(head.signature),
    );
  } catch {
    return false;
  }
}

/** The verifier has a sentence for each. */
type InclusionFault =
  'log_entry_for_other_file' | 'log_inclusion_broken' | 'log_head_signature_broken';

/** Why this is no proof that a log holds the hash, if it is not. */
export async function inclusionFault(
  { entry_id, leaf_hash, merkle_proof, signed_tree_head: head }: Inclusion,
  finalSha256: string,
): Promise<InclusionFault | undefined> {
  const leaf = leafOf(finalSha256);
  if (toHex(leaf) !== leaf_hash) return 'log_entry_for_other_file';
  const path = merkle_proof.map(({ hash }) => fromHex(hash));
  if (!verifyInclusion(entry_id - 1, head.tree_size, leaf, path, fromHex(head.root_hash))) {
    return 'log_inclusion_broken';
  }
  if (!(await isAuthenticHead(head))) return 'log_head_signature_broken';
  return undefined;
}
