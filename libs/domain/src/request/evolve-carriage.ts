import { mustHold, unreadable } from '../unreadable-event.ts';
import type { CarriageEvent } from './events.ts';
import { recipientOf } from './evolve-recipient.ts';
import { SENDER } from './outbox.ts';
import type { Carriage, SigningRequest } from './state.ts';

/** Changes nothing in a request that is passed by hand. */
export function withCarriage(request: SigningRequest, changes: Partial<Carriage>): SigningRequest {
  const { carriage } = request;
  return carriage ? { ...request, carriage: { ...carriage, ...changes } } : request;
}

/** Whether a mail's `to` names the sender, as such or as a recipient. */
export const isSender = ({ recipients }: SigningRequest, who: number | undefined): boolean =>
  who === SENDER || recipients.some((each) => each.position === who && each.isSender);

/** A carried request after an event about its link, its hold or its files. */
export function evolveCarriage(request: SigningRequest, event: CarriageEvent): SigningRequest {
  const carriage = request.carriage ?? unreadable(event, 'is in a request that carries no file');
  return withCarriage(request, changesOf(request, carriage, event));
}

function changesOf(
  request: SigningRequest,
  carriage: Carriage,
  event: CarriageEvent,
): Partial<Carriage> {
  const { at } = event;
  const openedBy = (by: number | undefined): Partial<Carriage> => ({
    openedAt: carriage.openedAt ?? (isSender(request, by) ? undefined : at),
    opened: by === undefined ? carriage.opened : { [by]: at, ...carriage.opened },
  });
  switch (event.type) {
    case 'link.opened':
      return openedBy(event.data.by);
    case 'link.replaced':
      mustHold(event, { link_id: 'string' });
      return { linkId: event.data.link_id, openedAt: undefined };
    case 'turn.held': {
      mustHold(event, { envelope_id: 'string', until: 'string' });
      const { position } = recipientOf(request, event);
      const { envelope_id: envelopeId, until } = event.data;
      const part = carriage.hold?.envelopeId === envelopeId ? carriage.hold.part : undefined;
      return { ...openedBy(position), hold: { envelopeId, position, until, part } };
    }
    case 'part.stored': {
      mustHold(event, { upload_id: 'string', size: 'number', final_pdf_sha256: 'string' });
      const hold = carriage.hold ?? unreadable(event, 'comes without a hold');
      const { upload_id: uploadId, size, final_pdf_sha256: finalSha256 } = event.data;
      return { hold: { ...hold, part: { uploadId, size, finalSha256 } } };
    }
    case 'result.fetched':
      mustHold(event, { by: 'number' });
      return { fetched: { ...carriage.fetched, [event.data.by]: at } };
    case 'files.expiring':
      return { warnedAt: at };
    case 'files.deleted':
      return { deletedAt: at, hold: undefined };
    case 'files.purged':
      return { isPurged: true };
  }
}
