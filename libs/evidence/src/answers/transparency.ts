// What the routes of the log, and those that look a receipt up, answer.
import { REQUEST_STATUSES } from '@freesign/domain';
import * as z from 'zod';
import { count, id, sha256Hex, time } from '../scalars.ts';
import { inclusionSchema, treeHeadSchema } from '../tree-head.ts';

/** The log's newest tree head. */
export const latestAnswer = z.object({
  tree_size: count,
  root_hash: sha256Hex,
  signed_tree_head: treeHeadSchema.nullable(),
  backlog: count.describe('Finalized documents that are not in the log yet.'),
});
export type LatestAnswer = z.infer<typeof latestAnswer>;

/** One entry of the log, with the proof of its inclusion. */
export const entryAnswer = inclusionSchema.extend({
  id: count,
  merkle_root: sha256Hex,
  created_at: time,
  document_hash: sha256Hex.nullable(),
  verification_code: z.string().nullable(),
  envelope_id: z.null(),
});
export type EntryAnswer = z.infer<typeof entryAnswer>;

/** The proof that the log at size `to` extends the log at size `from`. */
export const consistencyAnswer = z.object({
  from: count,
  to: count,
  from_root_hash: sha256Hex,
  to_root_hash: sha256Hex,
  proof: z.array(sha256Hex),
});
export type ConsistencyAnswer = z.infer<typeof consistencyAnswer>;

/** One page of the log's leaf hashes. */
export const leavesAnswer = z.object({
  start: count,
  tree_size: count,
  leaves: z.array(sha256Hex),
  next_start: count.nullable(),
});
export type LeavesAnswer = z.infer<typeof leavesAnswer>;

/** How the request stands to which a code belongs. */
const requestOfCode = z.object({
  status: z.enum(REQUEST_STATUSES),
  signed: count,
  total: count,
  withdrawn: z.boolean().describe("This code's file does not count in the request, or no longer."),
  earlier_versions: z
    .array(sha256Hex)
    .describe(
      "Of each version before this code's file: the SHA-256 of its hash in hex. " +
        'The hashes themselves would lead to the other signers.',
    ),
});

/** What a verification code stands for. */
export const codeAnswer = z.object({
  verified: z
    .boolean()
    .describe(
      'True once a final hash is recorded. It says nothing of any file that the caller holds.',
    ),
  verification_code: z.string(),
  envelope_id: id('env'),
  document_sha256: sha256Hex,
  final_pdf_sha256: sha256Hex.nullable(),
  signers: z.array(z.object({ signer_name: z.string(), signed_at: time })),
  confirmed: z
    .boolean()
    .optional()
    .describe(
      "For a request's own code: someone besides the last signer has verified the file with that " +
        'final hash. Until then, that `signers` signed it is only the claim of `vouched_by`.',
    ),
  vouched_by: z
    .array(z.object({ position: count.nullable(), name: z.string(), at: time }))
    .optional()
    .describe(
      "For a request's own code: on whose word the final hash rests. No position: the sender.",
    ),
  request: requestOfCode.optional(),
  title: z.string().nullable(),
  erased_at: time
    .optional()
    .describe('Someone else in the envelope was erased then, and is not listed.'),
  transparency: entryAnswer.nullable(),
});
export type CodeAnswer = z.infer<typeof codeAnswer>;

/** The result of looking a file up in several ways. `strategy` names the one that found it. */
export const cascadeAnswer = z.object({
  verified: z.boolean(),
  strategy: z.enum(['vc', 'record', 'hash', 'signature', 'none']),
  sha256: sha256Hex,
  message: z.string(),
  record: codeAnswer.nullable(),
  erased_at: time.optional().describe('There was a record, and it was erased then.'),
});
export type CascadeAnswer = z.infer<typeof cascadeAnswer>;
