import { decodeSavedText, FreeSignError, parsing } from '@freesign/crypto';
import * as z from 'zod';
import { auditEventSchema } from './answers/records.ts';
import { checkpointProofSchema } from './checkpoint.ts';
import { keysSchema } from './keys-document.ts';
import { receiptSchema } from './receipt.ts';
import { firstProblem, sha256Hex } from './scalars.ts';
import { inclusionSchema } from './tree-head.ts';

/** SignForge's bundles have the same first five members, so both kinds are read. */
export const bundleSchema = z.looseObject({
  formatVersion: z.literal('1.0'),
  type: z.enum(['FreeSignProofBundle', 'SignForgeProofBundle']),
  vc: receiptSchema,
  keys: keysSchema,
  transparency: inclusionSchema.nullish().describe('Null only while the log has not caught up.'),
  envelopes: z
    .array(
      z.object({
        envelope_id: z.string(),
        audit_events: z.array(auditEventSchema),
        final_payload: z.record(z.string(), z.unknown()),
        final_signature_base64url: z.string(),
        ots_proofs: z.array(z.object({ anchored_hash: sha256Hex, proof_base64: z.base64() })),
      }),
    )
    .optional()
    .describe('In the order of signing.'),
  request: z.object({ request_id: z.string(), audit_events: z.array(auditEventSchema) }).optional(),
  checkpoint: checkpointProofSchema
    .optional()
    .describe('There once a witness has cosigned a checkpoint that holds the entry.'),
});
/** All the proof of a finished document, in one file that can be checked offline. */
export type Bundle = z.infer<typeof bundleSchema>;

/** A bundle file, in any of the encodings in which editors save one. */
export function readBundle(file: Uint8Array): Bundle {
  const text = decodeSavedText(file, 'The proof bundle');
  const json = parsing(
    'invalid_bundle',
    'The proof bundle is not JSON, or is cut short.',
    () => JSON.parse(text) as Partial<Bundle> | null,
  );
  const { error } = bundleSchema.safeParse(json);
  if (!error) return json as Bundle;
  const isNewer = parseFloat(String(json?.formatVersion)) > 1;
  const message = isNewer
    ? 'A newer FreeSign wrote this proof bundle. Upgrade to read it.'
    : `This is not a proof bundle (${firstProblem(error)}).`;
  throw new FreeSignError('invalid_bundle', message, {
    params: isNewer ? { reason: 'newer' } : undefined,
  });
}
