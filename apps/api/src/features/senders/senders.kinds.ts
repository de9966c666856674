import {
  kindNamedByAddress,
  ownerNamed,
  type StreamKind,
} from '../../platform/events/stream-kind.ts';

/** All of a login is the sender's. */
export const loginKind: StreamKind = {
  prefix: 'otp_',
  plain: {},
  ownerOf: ({ data }) => ownerNamed('person', data.email_hmac),
};

export const logoutsKind: StreamKind = kindNamedByAddress('logouts');

export const apiKeysKind: StreamKind = kindNamedByAddress('apikeys');

export const keyUsesKind: StreamKind = kindNamedByAddress('keyuses');
