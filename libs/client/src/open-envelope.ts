import { FreeSignError, generateDeviceKey, hasCode } from '@freesign/crypto';
import type { ReceiptsAnswer, SessionAnswer } from '@freesign/evidence';
import type { Api } from './api.ts';
import type { CeremonyRecord, Turn } from './ceremony-record.ts';

async function newKeys(): Promise<Pick<CeremonyRecord, 'version' | 'sessionKey' | 'signingKey'>> {
  return {
    version: 1,
    sessionKey: await generateDeviceKey(),
    signingKey: await generateDeviceKey(),
  };
}

/**
 * With `turn`, the envelope is an invited recipient's. With `listed: false`, someone who has only
 * the unsigned document cannot find out who signed it.
 */
export async function createEnvelope(
  api: Api,
  documentSha256: string,
  turn?: Turn,
  { listed }: { listed?: boolean } = {},
): Promise<CeremonyRecord> {
  const keys = await newKeys();
  const body = { document_sha256: documentSha256, session_pubkey_jwk: keys.sessionKey.jwk, listed };
  const { envelope_id } = await api.call<SessionAnswer>(
    'POST',
    turn ? `/api/sign/${turn.token}/envelopes` : '/api/envelopes',
    { body },
  );
  return { ...keys, envelopeId: envelope_id, documentSha256, turn, listed };
}

/** The session may be our own first attempt's, whose answer was lost. */
async function isBoundToUs(
  api: Api,
  { envelopeId, sessionKey: key }: CeremonyRecord,
): Promise<boolean> {
  try {
    // This route changes nothing, and checks the key first.
    await api.call('POST', `/api/envelopes/${envelopeId}/receipt-token`, {
      as: [{ envelopeId, key }, 'receipt'],
    });
    return false;
  } catch (refusal) {
    return hasCode(refusal, 'envelope_not_finalized');
  }
}

/** Takes over an envelope that an agent made. The first device to do so keeps it. */
export async function joinEnvelope(api: Api, envelopeId: string): Promise<CeremonyRecord> {
  if (!/^env_[a-f0-9]{32}$/.test(envelopeId))
    throw new FreeSignError(
      'invalid_link',
      'This signing link is incomplete. Copy the whole of it.',
    );
  const { envelope } = await api.call<ReceiptsAnswer>('GET', `/api/receipts/${envelopeId}`);
  const record = { ...(await newKeys()), envelopeId, documentSha256: envelope.document_sha256 };
  try {
    await api.call('POST', `/api/envelopes/${envelopeId}/session-bind`, {
      body: { session_pubkey_jwk: record.sessionKey.jwk },
    });
  } catch (error) {
    if (!hasCode(error, 'session_already_bound')) throw error;
    if (!(await isBoundToUs(api, record))) {
      const message =
        'This signing link belongs to another browser session. ' +
        'Open the page without ?envelope=… to start anew.';
      throw new FreeSignError(error.code, message);
    }
  }
  return record;
}
