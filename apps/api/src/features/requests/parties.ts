import { erasedOn } from '@freesign/domain';
import type { Language } from '@freesign/messages';

/** Answers show it as it is, hence the wire's spelling. */
export interface Party {
  name: string;
  email: string;
  /** Of their mails and pages, where the sender chose one. */
  language?: Language;
  erased_at?: string;
}

/** What stands in the place of someone who was erased. */
export function erasedParty(at: string): Party {
  return { name: erasedOn(at), email: '', erased_at: at };
}

/** Who asks whom to sign what: the encrypted part of `request.created`. */
export interface Parties {
  title: string;
  sender: Party;
  recipients: Party[];
  /** The sender's words to everyone. It may have several lines. */
  message?: string;
  /** They read, and never sign. */
  copies?: Party[];
  /** Base64 of an age file that only the parties can open. */
  about?: string;
  /** Of what was asked for, where the call had an idempotency key. */
  bodySha256?: string;
}

/** The recipient at a position, from 1, that the request is known to have. */
export function partyAt({ recipients }: Parties, position: number): Party {
  const party = recipients[position - 1];
  if (!party) throw new Error(`A request's encrypted part lacks recipient ${position}.`);
  return party;
}

/** The party whom a mail's `to` names: a position, 0 for the sender, or -n for the nth copy. */
export function addresseeOf(parties: Parties, to: number): Party {
  if (to === 0) return parties.sender;
  if (to > 0) return partyAt(parties, to);
  const party = parties.copies?.[-to - 1];
  if (!party) throw new Error(`A request's encrypted part lacks copy ${-to}.`);
  return party;
}
