// What an envelope's events keep encrypted, because it holds an address.
import type { Receipt, SealAnswer, SignAnswer } from '@freesign/evidence';

/** Of `envelope.signed`. */
export interface SignedSecret {
  email?: string;
  title?: string;
  files: SignAnswer['receipt_files'];
}

/** Of `envelope.sealed`: the whole answer, so that a retry yields the very same file. */
export interface SealSecret {
  email: string;
  answer: SealAnswer;
}

/** Of `envelope.finalized`. */
export interface FinalSecret {
  receipt: Receipt;
}
