// What a verifier can learn from a server when its user asks. The answers are evidence to check, not verdicts to believe.
import { FreeSignError, readBlockHeader, type BlockHeader } from '@freesign/crypto';
import { auditAnswer } from '@freesign/evidence';
import { checkAudit, type AuditResult } from '@freesign/verifier';
import type { Api } from './api.ts';

export async function auditEnvelope(api: Api, envelopeId: string, payloadHash?: string | null): Promise<AuditResult> {
  const answer = auditAnswer
    .pick({ events: true })
    .safeParse(await api.call('GET', `/api/envelopes/${encodeURIComponent(envelopeId)}/audit`));
  if (!answer.success)
    throw new FreeSignError('unexpected_answer', "The server's answer is not a list of audit events.");
  return checkAudit(answer.data.events, { envelopeId, payloadHash });
}

export function fetchBlockHeaders(api: Api, heights: readonly number[]): Promise<BlockHeader[]> {
  return Promise.all(
    heights.slice(0, 10).map(async (height) => ({
      ...readBlockHeader(await api.bytes('GET', `/api/bitcoin/headers/${height}`)),
      height,
    })),
  );
}
