import { kindNamedByAddress, type StreamKind } from '../../platform/events/stream-kind.ts';

/** A passkey identifies a device, so nothing of one lies in plain. */
export const passkeysKind: StreamKind = kindNamedByAddress('passkeys');
