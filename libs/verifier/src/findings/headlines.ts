// The verdict on a whole file, its caveats, and the heading of each signature.
import { englishList } from '@freesign/domain';
import type { Finding, Plain, Sentences } from './finding.ts';

const PLAIN = {
  pdf_unsigned: 'This PDF has no digital signature.',
  pdf_only_timestamped: 'Nobody has signed this PDF, but it is unchanged since it was timestamped.',
  pdf_only_timestamped_untrusted:
    'Nobody has signed this PDF, but it is unchanged since it was timestamped, by an authority ' +
    'that you do not trust.',
  caveat_fields_filled: 'Form fields were filled in after a signature.',
  caveat_annotations_added: 'Annotations were added later, as its certification allows.',
  caveat_validation_data_removed:
    'Validation data was removed after a signature. It still counts here, but other programs may ' +
    'miss a revoked certificate.',
  caveat_evidence_untied: 'An evidence record could not be fully tied to this file.',
  caveat_algorithm_weak: 'A signature uses an algorithm that is weak today.',
};

const ACTS = {
  timestamp: 'Timestamped',
  seal: 'Sealed',
  certification: 'Certified',
  signature: 'Signed',
};

/** Whom a headline names for one signature. */
export interface Signer {
  /** The field's name where the signer has none. */
  name: string;
  sealed_for: string | null;
}

/** The signature that keeps a file from being valid. */
export interface Culprit extends Signer {
  kind: 'signature' | 'timestamp';
  /** Whose name `name` is. */
  named_by: 'signer' | 'field';
}

/** The parameters of each finding about a whole file, and for headings. */
export interface HeadlineParams extends Plain<typeof PLAIN> {
  pdf_signed: { signers: Signer[] };
  pdf_signed_by_claimed: { signers: Signer[] };
  pdf_signed_by_partly_claimed: { signers: Signer[]; claimed: Signer[] };
  pdf_invalid: { signature: Culprit; cause: Finding };
  pdf_modified: { signature: Culprit; cause: Finding };
  pdf_unsupported: { signature: Culprit; cause: Finding };
  pdf_contradicts_bundle: { cause: Finding };
  pdf_signature_removed: { field: string };
  caveat_signature_removed: { field: string };
  caveat_more_overlays: { count: number };
  heading_unnamed: { kind: Culprit['kind']; field: string };
  heading_named: Signer & { act: keyof typeof ACTS; trusted: boolean; email: string | null };
}

/** The English for findings about a whole file, and for headings. */
export const HEADLINES: Sentences<HeadlineParams> = {
  ...PLAIN,
  pdf_signed: ({ signers }) => `This is the document that ${listOf(signers)} signed.`,
  pdf_signed_by_claimed: ({ signers }) =>
    `This is the document that was signed in the name of ${listOf(signers)}, but ` +
    (signers.length > 1 ? 'those names are only claims' : 'that name is only a claim') +
    ': no issuer that you trust vouches for it.',
  pdf_signed_by_partly_claimed: ({ signers, claimed }) =>
    `This is the document that was signed in the name of ${listOf(signers)}, but ` +
    `${listOf(claimed)} is only a claim: no issuer that you trust vouches for it.`,
  pdf_invalid: ({ signature, cause }, say) =>
    `Do not rely on this PDF: the ${describe(signature)} does not hold. ${say(cause)}`,
  pdf_modified: ({ signature, cause }, say) =>
    `This PDF was changed after the ${describe(signature)}. ${say(cause)}`,
  pdf_unsupported: ({ signature, cause }, say) =>
    `The ${describe(signature)} cannot be checked here. ${say(cause)}`,
  pdf_contradicts_bundle: ({ cause }, say) =>
    `This PDF and this proof bundle do not hold together. ${say(cause)}`,
  pdf_signature_removed: ({ field }) =>
    `This PDF was changed after it was signed. The signature in the field “${field}” was ` +
    'removed, and none is left.',
  caveat_signature_removed: ({ field }) =>
    `An earlier version had a signature in the field “${field}”, which was removed.`,
  caveat_more_overlays: ({ count }) => `${count} more such fields were found.`,
  heading_unnamed: ({ kind, field }) => `The ${kind} in the field “${field}”`,
  heading_named: ({ act, trusted, name, email, sealed_for }) =>
    `${ACTS[act]} ${trusted ? 'by' : 'in the name of'} “${name}”` +
    (email ? ` <${email}>` : '') +
    (sealed_for ? ` for “${sealed_for}”` : ''),
};

function nameOf({ name, sealed_for }: Signer): string {
  return sealed_for ? `“${name}” (for “${sealed_for}”)` : `“${name}”`;
}

function listOf(signers: Signer[]): string {
  const names = signers.map(nameOf);
  const shown = names.length > 5 ? [...names.slice(0, 4), `${names.length - 4} others`] : names;
  return englishList(shown);
}

function describe(signature: Culprit): string {
  const relation = signature.named_by === 'signer' ? 'in the name of' : 'in the field';
  return `${signature.kind} ${relation} ${nameOf(signature)}`;
}
