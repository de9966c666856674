// A proof bundle, the transparency log, and how much they prove together.
import type { Finding, Plain, Sentences } from './finding.ts';

const PLAIN = {
  proof_full: 'The receipt, its place in the log and the live log all agree.',
  proof_strong: 'The receipt and its place in the log hold without the service.',
  proof_good: "The issuer's receipt holds. A proof bundle would add its place in the log.",
  proof_math_only:
    'The mathematics holds, but nothing that you trust says whose key issued the receipt. Get ' +
    "the issuer's keys from a source that you believe.",
  proof_failed: 'The proof bundle does not hold for this file.',
  bundle_for_other_file: 'The proof bundle is for another file.',
  bundle_names_file: 'The receipt names exactly this file.',
  bundle_names_earlier_revision:
    'The receipt names this file as it was before later revisions were added.',
  bundle_receipt_broken: "The receipt's signature does not hold.",
  bundle_issuer_key_differs: "The receipt is not signed by the bundle's own issuer key.",
  bundle_names_no_file: 'The receipt names no signed file.',
  bundle_predates_log_entry: 'The bundle was made before the log had the entry. Download it again.',
  bundle_log_key_differs: "The tree head is not signed by the bundle's own log key.",
  log_entry_for_other_file: 'The log entry is for another file.',
  log_inclusion_broken: "The inclusion proof does not lead to the tree head's root.",
  log_head_signature_broken: "The tree head's signature does not hold.",
  live_log_lacks_file:
    "This server's log does not hold these exact bytes. The file may have been signed " +
    'elsewhere, or added to since.',
};

/** The parameters of each finding about proof bundles and levels of proof. */
export interface ProofParams extends Plain<typeof PLAIN> {
  bundle_receipt_holds: { issued: Finding };
  in_trusted_log: { entry: number; size: number };
  in_untrusted_log: { entry: number; size: number };
  live_log_holds_file: { size: number };
  live_log_completes_proof: { log: Finding; proof: Finding };
}

/** The English for findings about proof bundles and levels of proof. */
export const PROOFS: Sentences<ProofParams> = {
  ...PLAIN,
  bundle_receipt_holds: ({ issued }, say) => `The receipt is unchanged. ${say(issued)}`,
  in_trusted_log: ({ entry, size }) =>
    `It is entry ${entry} of ${size} in a log whose key you trust.`,
  in_untrusted_log: ({ entry, size }) =>
    `It is entry ${entry} of ${size} in a log whose key is not among those that you trust.`,
  live_log_holds_file: ({ size }) =>
    `The live log holds it, and has only grown since (entries: ${size}).`,
  live_log_completes_proof: ({ log, proof }, say) => `${say(log)} ${say(proof)}`,
};
