import { randomBytes, signJson, toHex, type DeviceKey } from '@freesign/crypto';
import type { SessionAction } from '@freesign/domain';

/** A device's hold on one envelope: the key that signs its requests. */
export interface Session {
  envelopeId: string;
  key: DeviceKey;
}

/** The headers that prove that a request comes from the envelope's session. */
export async function sessionHeaders(
  { envelopeId, key }: Session,
  action: SessionAction,
  at: Date,
): Promise<Record<string, string>> {
  const nonce = toHex(randomBytes(16));
  const timestamp = at.toISOString();
  return {
    'x-fsig-session-signature': await signJson(key, {
      action,
      envelope_id: envelopeId,
      nonce,
      timestamp,
    }),
    'x-fsig-session-nonce': nonce,
    'x-fsig-session-timestamp': timestamp,
    'x-fsig-session-action': action,
  };
}
