// A signature's evidence record, and the receipts in a file.
import type { Finding, Plain, Sentences } from './finding.ts';

const PLAIN = {
  no_evidence: 'There is no FreeSign evidence record.',
  evidence_copies_differ: 'The copies of its evidence record differ: one was edited.',
  evidence_not_json: 'Its evidence record is not JSON.',
  evidence_hash_wrong: "Its evidence record's payload does not have the stated hash.",
  evidence_device_signature_broken:
    "The signature of the signer's device in its evidence record does not hold.",
  evidence_passkey_broken: 'The passkey assertion in its evidence record does not hold.',
  evidence_names_other_person:
    'Its evidence record names another person than its certificate does.',
  evidence_has_other_address: 'Its evidence record has another address than its certificate.',
  evidence_for_other_document:
    'Its evidence record is for another document than the one that this file starts with.',
  original_unchanged:
    'The document that they agreed to is the start of this file, and signing did not change ' +
    'what it shows.',
  original_not_found:
    'The document that the signer agreed to is not the start of this file, so the record ' +
    'cannot be tied to these pages.',
  original_not_pdf: 'The bytes that the signer agreed to are not a PDF.',
  no_receipt: 'This signature added no receipt.',
  receipt_without_evidence:
    'It carries a receipt, but no evidence that ties the receipt to this file.',
  receipt_broken: "Its receipt is damaged, or its issuer's signature does not hold.",
  receipt_for_other_signature: 'Its receipt is for another document or another signature.',
};

/** Who agreed, and how the agreed document is tied to the file. */
interface Agreement {
  name: string;
  email: string | null;
  original: Finding;
}

/** The parameters of each finding about evidence records and receipts. */
export interface EvidenceParams extends Plain<typeof PLAIN> {
  agreed_with_code: Agreement;
  agreed_with_passkey: Agreement & { origin: string };
  /** `caveats` has what else is wrong with the record. */
  evidence_not_covered: { caveats: Finding[] };
  /** `member` is a path, empty for the whole record. `message` is the schema library's own. */
  evidence_off_schema: { member: string; message: string };
  evidence_member_differs: { member: string };
  original_changed: { cause: Finding };
  receipt_holds: { issued: Finding };
  receipt_issuer_trusted: { issuer: string };
  receipt_issuer_untrusted: { key: string };
  loose_receipt: { attachment: string; names: string[]; sha256: string; issued: Finding };
  loose_receipt_broken: { attachment: string };
}

/** The English for findings about evidence records and receipts. */
export const EVIDENCE: Sentences<EvidenceParams> = {
  ...PLAIN,
  agreed_with_code: ({ name, email, original }, say) =>
    `“${name}” proved ${email ?? 'an address'} with a mailed code, and accepted the consent ` +
    `text. ${say(original)}`,
  agreed_with_passkey: ({ name, email, origin, original }, say) =>
    `“${name}” proved ${email ?? 'an address'} with a passkey at ${origin}, and accepted the ` +
    `consent text. ${say(original)}`,
  evidence_not_covered: ({ caveats }, say) =>
    [
      ...caveats.map(say),
      'The record is not covered by the signature, so it could have been edited.',
    ].join(' '),
  evidence_off_schema: ({ member, message }) =>
    `Its evidence record does not fit the schema (${member || 'the whole'}: ${message}).`,
  evidence_member_differs: ({ member }) =>
    `Its evidence record's ${member} is not the one that the signer signed.`,
  original_changed: ({ cause }, say) =>
    `What was sealed is not what the signer agreed to. ${say(cause)}`,
  receipt_holds: ({ issued }, say) =>
    `The receipt is unchanged, and names this document and this signer. ${say(issued)}`,
  receipt_issuer_trusted: ({ issuer }) => `It was issued by “${issuer}”, whose key you trust.`,
  receipt_issuer_untrusted: ({ key }) =>
    `Its issuer's key, ${key}, is not among those that you trust, so who issued it is only a ` +
    'claim.',
  loose_receipt: ({ attachment, names, sha256, issued }, say) =>
    `The attachment ${attachment} says that ${quoted(names)} signed a document with the ` +
    `SHA-256 ${sha256}. It does not bind the bytes of this file: it could have been copied ` +
    `from another. ${say(issued)}`,
  loose_receipt_broken: ({ attachment }) =>
    `The attachment ${attachment} is not a receipt whose signature holds.`,
};

function quoted(names: string[]): string {
  return names.map((name) => `“${name}”`).join(', ');
}
