// What a verifier can learn from a server when its user asks. The answers are evidence to check,
// not verdicts to believe.
import { FreeSignError, readBlockHeader, type BlockHeader } from '@freesign/crypto';
import { auditAnswer, firstProblem } from '@freesign/evidence';
import { checkAudit, type AuditResult } from '@freesign/verifier';
import type { ZodType } from 'zod';
import type { Api } from './api.ts';

/** Gets an answer, and refuses one that does not fit the schema. */
export async function fetchAs<Answer>(
  api: Api,
  path: string,
  schema: ZodType<Answer>,
): Promise<Answer> {
  const { data, error } = schema.safeParse(await api.call('GET', path));
  if (error)
    throw new FreeSignError(
      'unexpected_answer',
      `The server's answer has another shape than the protocol's (${firstProblem(error)}).`,
    );
  return data;
}

/** Fetches an envelope's events, and recomputes their chain on this device. */
export async function auditEnvelope(
  api: Api,
  envelopeId: string,
  payloadHash?: string | null,
): Promise<AuditResult> {
  const { events } = await fetchAs(
    api,
    `/api/envelopes/${encodeURIComponent(envelopeId)}/audit`,
    auditAnswer.pick({ events: true }),
  );
  return checkAudit(events, { envelopeId, payloadHash });
}

/** The Bitcoin block headers at the first ten heights, as the server relays them. */
export function fetchBlockHeaders(api: Api, heights: readonly number[]): Promise<BlockHeader[]> {
  return Promise.all(
    heights.slice(0, 10).map(async (height) => ({
      ...readBlockHeader(await api.bytes('GET', `/api/bitcoin/headers/${height}`)),
      height,
    })),
  );
}
