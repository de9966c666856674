import { mustHold, unreadable } from '../unreadable-event.ts';
import type { ErasureEvent } from './events.ts';
import type { SigningRequest } from './state.ts';

/** The request after an event about the erasure of a party. */
export function evolveErasure(request: SigningRequest, event: ErasureEvent): SigningRequest {
  const { at } = event;
  if (event.type === 'person.erased') {
    const { owners = [] } = event.data as { owners?: string[] };
    const erased = Object.fromEntries(owners.map((owner) => [owner, at]));
    return { ...request, keysErasedAt: at, erasedOwners: { ...erased, ...request.erasedOwners } };
  }
  if (event.type === 'parties.erased') {
    mustHold(event, { who: 'array' });
    return withErasedParties(request, event.data.who, at);
  }
  const erasure = request.erasure ?? unreadable(event, 'follows no erasure');
  if (event.type === 'proof.erased') {
    return { ...request, erasure: { ...erasure, proof: undefined, proofErasedAt: at } };
  }
  mustHold(event, { until: 'string' });
  const proof = erasure.proof ?? { until: event.data.until, encrypted: event.encrypted };
  return { ...request, erasure: { ...erasure, proof } };
}

/** Any other mail that has not gone out could name them, and is no longer true. */
function withErasedParties(request: SigningRequest, who: number[], at: string): SigningRequest {
  const { erasure, outbox } = request;
  const parties = { ...Object.fromEntries(who.map((each) => [each, at])), ...erasure?.parties };
  return {
    ...request,
    erasure: { at, ...erasure, parties },
    outbox: outbox.filter(({ kind, to }) => kind === 'erased' && !who.includes(to)),
  };
}
