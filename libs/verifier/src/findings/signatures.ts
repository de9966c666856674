// A signature's byte range and its value.
import type { Plain, Sentences } from './finding.ts';

const PLAIN = {
  signature_missing: 'Room was made for a signature, but none was put there.',
  not_checked: 'Not checked, since the signature itself could not be confirmed.',
  range_starts_late: 'The signature does not cover the start of the file.',
  range_gap_wrong:
    'The signature leaves out a part of the file. The file was changed, or saved again by ' +
    'another program.',
  range_past_end: 'The file is shorter than what was signed: a part is missing.',
  range_ends_elsewhere: 'The signature does not end where the signed version of the file ends.',
  bytes_changed: 'The signed bytes have been changed.',
  hash_unsupported: 'Its hash algorithm is not supported.',
  detached_with_content:
    'It carries content of its own, which its format forbids: programs differ on what it signs.',
  content_type_differs: 'It was made over another kind of content.',
  signer_certificate_missing: "The signer's certificate is not in the file.",
  signer_certificate_swapped: 'Its certificate is not the one that it was made under.',
  signature_value_wrong: "The signature value was not made with the certificate's key.",
  too_large_without_attributes:
    'It has no signed attributes, and the file is too large to check without them.',
  too_large_for_format: 'The file is too large to check in this old format.',
};

/** The parameters of each finding about a signature's range and value. */
export interface SignatureParams extends Plain<typeof PLAIN> {
  bytes_unchanged: { algorithm: string };
  bytes_unchanged_weak: { algorithm: string };
  bytes_unchanged_over_sha1: { algorithm: string };
  several_signers: { count: number };
  algorithm_unsupported: { algorithm: string };
  format_unsupported: { format: string | null };
  /** The code and the message of the error that ended a check. */
  error: { error: string; message: string };
}

/** The English for findings about a signature's range and value. */
export const SIGNATURES: Sentences<SignatureParams> = {
  ...PLAIN,
  bytes_unchanged: ({ algorithm }) => `The signed bytes are unchanged (${algorithm}).`,
  bytes_unchanged_weak: ({ algorithm }) =>
    `The signed bytes are unchanged, but the algorithm is weak today (${algorithm}).`,
  bytes_unchanged_over_sha1: ({ algorithm }) =>
    `The signed bytes are unchanged, but the algorithm is weak today (${algorithm}, over a ` +
    'SHA-1 digest).',
  several_signers: ({ count }) =>
    `It has ${count} signers in one signature, where PDF allows one. That is not supported.`,
  algorithm_unsupported: ({ algorithm }) => `Its algorithm is not supported (${algorithm}).`,
  format_unsupported: ({ format }) => `Its format, ${format ?? 'unnamed'}, is not supported.`,
  error: ({ message }) => message,
};
