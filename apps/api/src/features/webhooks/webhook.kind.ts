import { ownerNamed, type StreamKind } from '../../platform/events/stream-kind.ts';

/**
 * All of a webhook is its sender's. Only its data key says who that is, by the hash that lists
 * their requests, so after an erasure neither it nor its deliveries lead to them.
 */
export const webhookKind: StreamKind = {
  prefix: 'whk_',
  plain: {},
  addressScope: 'senders',
  ownerOf: ({ data }) => ownerNamed('sender', data.sender_hmac),
};
