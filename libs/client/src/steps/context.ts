import { FreeSignError } from '@freesign/crypto';
import type { SessionAction } from '@freesign/domain';
import type { Api, CallOptions } from '../api.ts';
import type { CeremonyRecord, Signer } from '../ceremony-record.ts';
import type { DocumentWork } from '../local-document.ts';

/** What a step works with. A step returns its result and saves nothing: `Ceremony` does that. */
export interface StepContext {
  api: Api;
  document: DocumentWork;
  record: CeremonyRecord;
}

/** The record's signer, for a step that cannot run before there is one. */
export function signerOf({ signer }: CeremonyRecord): Signer {
  if (!signer) throw new FreeSignError('otp_not_found', 'Ask for a code first.');
  return signer;
}

/** Posts to one of the envelope's routes, signed with the session's key. */
export function post<Answer>(
  { api, record }: StepContext,
  route: string,
  action: SessionAction,
  options: Pick<CallOptions, 'body' | 'once' | 'bearer'> = {},
): Promise<Answer> {
  const { envelopeId, sessionKey: key } = record;
  return api.call('POST', `/api/envelopes/${envelopeId}/${route}`, {
    ...options,
    as: [{ envelopeId, key }, action],
  });
}
