export interface Party {
  name: string;
  email: string;
}

/** Who asks whom to sign what: the encrypted part of `request.created`. */
export interface Parties {
  title: string;
  sender: Party;
  recipients: Party[];
}

/** The recipient at a position, from 1, that the request is known to have. */
export function partyAt({ recipients }: Parties, position: number): Party {
  const party = recipients[position - 1];
  if (!party) throw new Error(`A request's encrypted part lacks recipient ${position}.`);
  return party;
}
