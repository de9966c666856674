// The request after each event of one recipient's turn.
import type { OfType } from '../decider.ts';
import { mustHold, unreadable } from '../unreadable-event.ts';
import type { RequestEvent } from './events.ts';
import { withCarriage } from './evolve-carriage.ts';
import { recipientOf, withRecipient } from './evolve-recipient.ts';
import { SENDER, withMail } from './outbox.ts';
import { signersInOrder, type SigningRequest, type TurnSignature } from './state.ts';

type Event<Type extends RequestEvent['type']> = OfType<RequestEvent, Type>;

export function turnOpened(request: SigningRequest, event: Event<'turn.opened'>): SigningRequest {
  mustHold(event, { turn_id: 'string' });
  const { position, hasSignedBefore } = recipientOf(request, event);
  const opened = withRecipient(request, position, { turnId: event.data.turn_id });
  if (request.terms) return { ...opened, calledAt: event.at };
  return withMail(opened, hasSignedBefore ? 'again' : 'invitation', [position]);
}

export function turnSigned(request: SigningRequest, event: Event<'turn.signed'>): SigningRequest {
  mustHold(event, { envelope_id: 'string', final_pdf_sha256: 'string' });
  const { position, linkId } = recipientOf(request, event);
  const { envelope_id: envelopeId, final_pdf_sha256: finalSha256 } = event.data;
  const signed: TurnSignature = { envelopeId, finalSha256, at: event.at };
  if (request.carriage) {
    const { uploadId, size } = request.carriage.hold?.part ?? unreadable(event, 'has no part');
    signed.part = { uploadId, size };
    signed.rank = signersInOrder(request).length + 1;
  }
  return {
    ...withCarriage(withRecipient(request, position, { signed }), { hold: undefined }),
    envelopeIds: [...request.envelopeIds, envelopeId],
    signedLinks: [...(request.signedLinks ?? []), { linkId, position, envelopeId }],
  };
}

export function turnIgnored(request: SigningRequest, event: Event<'turn.ignored'>): SigningRequest {
  mustHold(event, { envelope_id: 'string', final_pdf_sha256: 'string' });
  return {
    ...request,
    envelopeIds: [...request.envelopeIds, event.data.envelope_id],
    supersededHashes: [...request.supersededHashes, event.data.final_pdf_sha256],
  };
}

export function turnDeclined(
  request: SigningRequest,
  event: Event<'turn.declined'>,
): SigningRequest {
  const { position } = recipientOf(request, event);
  const changes = { hasDeclined: true, encryptedReason: event.encrypted };
  const declined = withRecipient(request, position, changes);
  return withMail({ ...declined, status: 'declined' }, 'declined', [SENDER]);
}

export function turnDisputed(
  request: SigningRequest,
  event: Event<'turn.disputed'>,
): SigningRequest {
  mustHold(event, { by: 'number' });
  const { position } = recipientOf(request, event);
  const { data, at, encrypted } = event;
  return { ...request, dispute: { position, by: data.by, at, encrypted } };
}
