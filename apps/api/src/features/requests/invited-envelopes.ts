// What an envelope says of the request that it was made for.
import { refuse, type Attempt, type Envelope, type Invitation } from '@freesign/domain';

/** What a step of a carried turn can be refused with. */
export const CARRIED_TURN_ERRORS = [
  'request_closed',
  'not_your_turn',
  'already_signed',
  'envelope_cannot_sign',
  'turn_held',
  'hold_needed',
  'wrong_revision',
];

/** Whether the envelope was made from the link of a carried request. */
export const isCarriedTurn = ({ invitation }: Envelope): boolean =>
  invitation?.link_id !== undefined;

/** Refuses an envelope in which someone signs alone. */
export function invitationOf({ invitation }: Envelope): Invitation {
  return invitation ?? refuse('request_not_found', 'This envelope belongs to no request.');
}

/** Refuses an envelope that only proves an address. */
export function attemptOf(envelope: Envelope): Attempt {
  const { turn_id: turnId, purpose } = invitationOf(envelope);
  if (purpose === 'vouch') {
    refuse(
      'envelope_cannot_sign',
      'This envelope only proves an address. Start a new one to sign.',
    );
  }
  return { envelopeId: envelope.id, turnId, documentSha256: envelope.documentSha256 };
}
