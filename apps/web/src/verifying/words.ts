// What the report page says beside the verifier's own findings. Each entry is a whole sentence or
// label with {placeholders}, so that another language can order it differently.
export const WORDS = {
  title_good: 'Signed, and unchanged since',
  title_filled: 'Signed, and added to since',
  title_caveat: 'Signed, but look closely',
  title_unconfirmed: 'Signed, but we cannot confirm by whom',
  title_partly_confirmed: 'Signed, but we cannot confirm every signer',
  title_unfinished: 'Not everyone has signed',
  title_in_doubt: 'Signed, but this may not be the final document',
  title_other_file: 'This is not the file that the code belongs to',
  title_timestamped: 'Timestamped, but not signed',
  title_unsigned: 'This PDF has no digital signature',
  title_unsupported: 'This PDF cannot be fully checked here',
  title_modified: 'Changed after signing',
  title_invalid: 'This PDF failed the check',
  title_wrong_bundle: 'The proof bundle does not match',

  ask_unchanged: 'Is it unchanged?',
  ask_signers: 'Who signed?',
  ask_vouching: 'Who vouches for that?',
  ask_next: 'What should I do?',

  unchanged_yes: 'Yes. It is the document that was signed.',
  unchanged_but_signed:
    'Yes, apart from what came with later signatures. The timeline below lists it.',
  unchanged_but_added:
    'Not entirely. The signed pages are intact, but fields were filled in or notes added later.',
  unchanged_but_covered:
    'The signed pages are intact, but something lies over them that could hide or add content.',
  unchanged_but_misleading:
    'Not entirely. The signed pages are intact, but a field may not show what it holds.',
  unchanged_since_timestamp: 'Yes, since it was timestamped.',
  unchanged_no: 'No. What you see may not be what was signed.',
  unchanged_unknown: 'That cannot be confirmed.',

  signers_more: 'The timeline below lists all {count} signers.',
  signer_unnamed: 'Someone who gave no name',
  signer_unread: 'Someone whose name could not be read',
  signer_sealed: '{name}, for {person}',
  signer_unconfirmed: 'Not confirmed',

  vouch_address:
    '{issuer} confirmed the email address. Signers type their own name, so check that the ' +
    'address is the one you expect.',
  vouch_trusted: '{issuer} does. This page has been set to trust it.',
  vouch_listed:
    '{provider} does. At the signing time it was on the official trusted list of {country}.',
  vouch_listed_stale:
    '{provider} does. At the signing time it was on the official trusted list of {country}. ' +
    'This site’s copy of that list has been out of date since {day}.',
  vouch_unchecked: 'That cannot be checked here.',
  vouch_self: 'Nobody but the signer. Anyone can sign under any name, so it is only a claim.',
  vouch_unknown:
    'Nobody that this page knows. The file names {issuer}, but anyone can write that, so the ' +
    'signer’s name is only a claim.',
  vouch_flawed: 'Nobody for certain, so the signer’s name is only a claim. {reason}',
  vouch_for: 'For {names}:',
  vouch_for_many: 'For {count} signers:',

  next_good: 'Read it, and keep this very file. A printout or a scan carries no signature.',
  next_filled: 'See below what was added, and check that you agree with it. Keep this very file.',
  next_caveat: 'Read the remark above. If it touches something that matters, ask the signer.',
  next_unconfirmed:
    'Ask the signer whether they signed it. Use a phone number or address that you already ' +
    'have, not one from this document.',
  next_unfinished: 'Do not treat it as agreed yet. Ask the sender for the finished file.',
  next_in_doubt: 'Ask the sender whether this is the final file before you rely on it.',
  next_other_file: 'Do not rely on the code. Ask the sender for the file that it belongs to.',
  next_timestamped: 'If you expected a signature, ask the sender for the signed file.',
  next_unsigned:
    'A typed name or a picture of a signature cannot be checked. If you expected a digital ' +
    'signature, ask the sender for the original: printing, scanning or compressing removes it.',
  next_unsupported:
    'Do not count it as checked. Try another program, such as Adobe Acrobat Reader, or ask the ' +
    'sender how to check it.',
  next_modified:
    'Do not rely on this version. See below what changed, and ask the sender for the file as it ' +
    'was signed.',
  next_removed:
    'Do not rely on this version: any signature on its pages is now only a picture. Ask the ' +
    'sender for the file as it was signed.',
  next_invalid:
    'Do not rely on it. Ask the sender for the original file: saving a PDF again in another ' +
    'program can break its signature too.',
  next_wrong_bundle:
    'Check that you chose the bundle that came with this PDF. If you did, do not rely on either.',

  another_file: 'Check another file',
  print: 'Print this report',
  print_title: 'Signature report',
  print_file: 'File',
  print_fingerprint: 'SHA-256',
  print_checked: 'Checked',
  print_checked_at: '{time}, in a browser, at {site}',
  print_caution: 'A printed report can be forged. To be sure, check the PDF itself.',

  changes_title: 'What changed after signing',
  changes_since: 'Compare with the version of',
  changes_option: '{position}. {name}',

  renew_title: 'How long does this proof last?',
  renew_due: 'This file’s proof runs out soon.',
  renew_due_link: 'Renew it below.',
  renew_lapsed:
    'It has run out, and renewing the file now cannot bring it back. Look for a copy that was ' +
    'renewed in time.',
  renew_explained:
    'Renewing adds a fresh timestamp to a copy of the file. The pages and the signatures stay as ' +
    'they are.',
  renew_button: 'Renew and download',
  renew_busy: 'Renewing…',
  renew_sends: 'This sends only a fingerprint of the file, never the document.',
  renew_done: 'The renewed copy is in your downloads as {name}. Keep that one from now on.',
  renew_missing:
    'Records from {names} are missing, which would show that no certificate was revoked. Strict ' +
    'archives may ask for them. The command “freesign extend --fetch-revocation” can try to get ' +
    'them.',
  renew_save_again: 'Download it again',
  bundle_still_fits:
    'Your proof bundle still fits the renewed copy. A fresh one adds what witnesses and Bitcoin ' +
    'have confirmed since.',
  bundle_choose_old: 'For a fresh bundle, add the one that you have (.proof.json)',
  bundle_save_fresh: 'Download a fresh bundle',
  bundle_sends: 'This sends the ids in the bundle, and at most the signed file’s fingerprint.',
  bundle_not_refreshed: 'A part of the bundle stayed as it was. {reason}',

  document_title: 'The document',
  document_now: 'The document as it is now',
  document_unreliable: 'This is the file as it is now. It may not be what was signed.',
  document_version: 'This is the version that was signed in the name of {name}.',
  document_back: 'Show the file as it is now',
  version_view: 'View the version that was signed',
  version_save: 'Save that version',

  timeline_title: 'Signatures',
  entry_holds: 'Signature holds',
  entry_timestamp_holds: 'Timestamp holds',
  entry_unconfirmed: 'Name not confirmed',
  entry_caveat: 'Holds, with a caution',
  entry_changed: 'Changed afterwards',
  entry_broken: 'Does not hold',
  entry_unchecked: 'Cannot be checked',
  entry_foreign: 'Not for this request',
  entry_missing: 'Not signed',
  entry_timestamp: 'Timestamp by {name}',
  entry_certifies: 'Signed as the author, who limits later changes.',
  time_witnessed: '{time}, confirmed by a timestamp',
  time_service: '{time}, by the signing service’s clock',
  time_unconfirmed: '{time} (this time is not confirmed)',
  afterwards: 'Afterwards',
  afterwards_all: 'All that happened afterwards',
  afterwards_more: 'The details of this signature list more.',
  change_on_page: '{change} (page {page})',
  details: 'Checks and details',
  detail_format: 'Format: {profile}',

  terms_title: 'What do these terms mean?',
  term_signature: 'Digital signature',
  meaning_signature:
    'Data inside the PDF that fits only the exact file that was signed. It is not the picture ' +
    'of a signature on the page.',
  term_certificate: 'Certificate and issuer',
  meaning_certificate:
    'A certificate is the signer’s digital ID card, and the issuer is whoever made it. Anyone ' +
    'can make one, so a name counts only if the issuer is trusted.',
  term_list: 'Trusted list',
  meaning_list:
    'Each EU country publishes the providers that it supervises. A listed issuer does not by ' +
    'itself make a signature “qualified” in law, and this page does not judge that.',
  term_timestamp: 'Timestamp',
  meaning_timestamp: 'A time service’s signed statement that something existed at a certain time.',
  term_ots: 'OpenTimestamps',
  meaning_ots: 'A second proof of time, which rests on Bitcoin’s public record.',
  term_evidence: 'Evidence',
  meaning_evidence:
    'A record of how the signer proved their email address, and what they agreed to.',
  term_receipt: 'Receipt and proof bundle',
  meaning_receipt:
    'A receipt is the signing service’s own signed statement of who signed what. The bundle is ' +
    'a small file that adds its entry in the service’s public log.',
  term_witness: 'Witness',
  meaning_witness:
    'A computer that watches the service’s public log, and cosigns it only while nothing in it ' +
    'is changed or removed. It sees no document and no name.',
  witness_limits:
    'A witness never sees the document, so it does not vouch for who signed or for what. This ' +
    'page uses the witnesses that this service lists. They help only if someone else runs them.',
  term_adobe: 'Adobe’s trust list',
  meaning_adobe:
    'Acrobat shows a green tick only for issuers on Adobe’s own list, which this page does not ' +
    'consult. This service is not on it, so Acrobat calls its signatures “unknown”. That says ' +
    'nothing about changes to the file.',
  adobe_guide: 'How to make Acrobat trust this service',
  whole_report: 'The whole report, as JSON',
};

export type WordKey = keyof typeof WORDS;

/** A sentence of the page, before it is put into a language. */
export interface Message {
  key: WordKey;
  values?: Record<string, string | number>;
}
