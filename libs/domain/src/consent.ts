import { sha256Hex } from '@freesign/crypto';

// Signed payloads name this text by its hash. To change a word, add a new version.
const TEXT =
  'I intend to sign this document, and I agree to do so electronically. ' +
  'I have had the chance to read it. ' +
  'I understand that my electronic signature can bind me as a handwritten one would, ' +
  'and that I may decline and sign on paper instead. ' +
  'My name, email address, IP address, browser details and the time of signing are recorded ' +
  'as evidence, and anyone who holds the signed file can read them.';

/** What a signer agrees to before signing. */
export const CONSENT = {
  version: 'freesign-consent-1',
  text: TEXT,
  text_sha256: sha256Hex(TEXT),
} as const;
