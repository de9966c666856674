// What a verifier can learn from a server when its user asks. The answers are evidence to check,
// not verdicts to believe.
import { FreeSignError, readBlockHeader, type BlockHeader } from '@freesign/crypto';
import { auditAnswer, cascadeAnswer, firstProblem } from '@freesign/evidence';
import {
  check,
  checkAudit,
  finding,
  type AuditResult,
  type Check,
  type PdfReport,
} from '@freesign/verifier';
import type { ZodType } from 'zod';
import type { Api } from './api.ts';
import { knownHashesOf, relationToRecord, standingOfRequest } from './recorded-file.ts';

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

/** Asks the server by the file's hash. Undefined where it knows of no request with that file. */
export async function checkRequestOnline(api: Api, report: PdfReport): Promise<Check | undefined> {
  for (const sha256 of knownHashesOf(report)) {
    const standing = await standingByHash(api, report, sha256);
    if (standing) return standing;
  }
  return undefined;
}

async function standingByHash(
  api: Api,
  report: PdfReport,
  sha256: string,
): Promise<Check | undefined> {
  const answer = await api.call('POST', '/api/verify/upload', { body: { sha256 } });
  const { record, erased_at: time } = cascadeAnswer.parse(answer);
  if (time && report.request) return check('info', finding('record_erased', { time }));
  if (!record?.request || relationToRecord(record, report) !== 'same') return undefined;
  const { status, total, withdrawn } = record.request;
  const people = report.signatures.filter(({ kind }) => kind === 'signature');
  const signed = report.request?.signed ?? people.length;
  const isEarlier = signed < total;
  if (status === 'completed' && !withdrawn && isEarlier)
    return check('warn', 'request_finished_in_later_version');
  return standingOfRequest(record);
}
