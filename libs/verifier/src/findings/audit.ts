// The audit chains of envelopes and requests.
import { erasedOn } from '@freesign/domain';
import type { Plain, Sentences } from './finding.ts';

const PLAIN = {
  audit_of_other_envelope: 'These are not the events of this envelope.',
  audit_head_mismatch: 'The audit chain is not the one that the signer attested (head_mismatch).',
  audit_signature_broken: "A signer's signature in the audit chain does not hold.",
  audit_lacks_signature: "The audit chain does not hold this file's signature.",
  audit_final_signature_broken: "The signer's final signature does not hold.",
  audit_missing: 'The audit chain is missing.',
  audit_stub_in_bundle: 'An event is marked as erased, but a proof bundle holds only whole ones.',
  audit_not_in_bundle: 'This kind of bundle has no audit chain.',
  audit_final_payload_differs: 'The final payload is not the one in the audit chain.',
  audit_files_unlinked: 'A signer did not sign the file that came before.',
  audit_of_other_receipt: "The audit chain is not the receipt's.",
  audit_of_request_broken: "The request's own audit chain is broken.",
  audit_not_on_server: 'This server has no record of it. It may have been signed with another.',
};

/** The parameters of each finding about audit chains. */
export interface AuditParams extends Plain<typeof PLAIN> {
  audit_hash_mismatch: { event: number | null };
  audit_broken_link: { event: number | null };
  audit_seq_bad_start: { event: number | null };
  audit_seq_gap: { event: number | null };
  audit_seq_duplicate: { event: number | null };
  audit_unexplained_stub: { event: number | null };
  audit_unattested: { count: number };
  audit_attested: { count: number; sha256: string };
  audit_all_attested: { count: number };
  audit_erased: { count: number; total: number; time: string };
  audit_attested_with_erased: { count: number; total: number; time: string; sha256: string };
  record_erased: { time: string };
}

/** The English for findings about audit chains. */
export const AUDIT: Sentences<AuditParams> = {
  ...PLAIN,
  audit_hash_mismatch: ({ event }) =>
    `The audit chain is broken: event ${event} was edited (hash_mismatch).`,
  audit_broken_link: ({ event }) =>
    `The audit chain is broken: event ${event} does not follow the one before it (broken_link).`,
  audit_seq_bad_start: ({ event }) =>
    `The audit chain is broken: event ${event} is not the first (seq_bad_start).`,
  audit_seq_gap: ({ event }) =>
    `The audit chain is broken: event ${event} follows a gap (seq_gap).`,
  audit_seq_duplicate: ({ event }) =>
    `The audit chain is broken: event ${event} is there twice (seq_duplicate).`,
  audit_unexplained_stub: ({ event }) =>
    `The audit chain is broken: the content of event ${event} is gone, and no erasure accounts ` +
    'for it (unexplained_stub).',
  audit_unattested: ({ count }) =>
    `The ${count} events form one chain, but no signer has attested it: the envelope is not ` +
    'finalized, or its last events are missing.',
  audit_attested: ({ count, sha256 }) =>
    `The ${count} events form one chain, and the signer's own key attests it, with the final ` +
    `hash ${sha256}.`,
  audit_erased: ({ count, total, time }) =>
    `The ${total} events form one chain, and the content of ${count} of them was ` +
    `${erasedOn(time)}. The server can no longer show who signed. A signed file and its proof ` +
    'bundle do not depend on that.',
  audit_attested_with_erased: ({ count, total, time, sha256 }) =>
    `The ${total} events form one chain, and the signer's own key attests it, with the final ` +
    `hash ${sha256}. The content of ${count} of them was ${erasedOn(time)}.`,
  record_erased: ({ time }) =>
    `The server's record was ${erasedOn(time)}, so it can no longer say how the request ended.`,
  audit_all_attested: ({ count }) =>
    `All ${count} events are chained, and each signer's own key attests their part and the ` +
    'file that they finished.',
};
