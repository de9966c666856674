import {
  nextChoreAt,
  requestDecider,
  type AuditEvent,
  type SigningRequest,
} from '@freesign/domain';
import type { EntityManager } from 'typeorm';
import { saveRows } from '../../platform/database/database.ts';
import type { Projection } from '../../platform/events/projector.ts';
import { evolveRows } from '../../platform/events/state-rows.ts';
import { VerificationCodeRow } from '../envelopes/index.ts';
import { RequestRow, TurnEnvelopeRow } from './requests.entities.ts';
import {
  RequestChores1797811200010,
  RequestListing1797811200045,
  Requests1797811200003,
  RequestsByAge1797811200071,
} from './requests.migration.ts';
import { trackTurnEnvelopes } from './turn-envelopes.projection.ts';

function rowOf(request: SigningRequest): RequestRow {
  return {
    id: request.id,
    created_at: request.createdAt,
    expires_at: request.status === 'pending' ? request.expiresAt : null,
    due_mails: request.outbox.length,
    chore_at: nextChoreAt(request) ?? null,
    // No query needs `signedLinks`, and a row from before it existed must equal its rebuild.
    state: JSON.stringify({ ...request, signedLinks: undefined }),
  };
}

function codeRowsOf({ id, completions }: SigningRequest): VerificationCodeRow[] {
  return completions.map(({ verification_code }) => ({ code: verification_code, envelope_id: id }));
}

async function apply(manager: EntityManager, events: readonly AuditEvent[]): Promise<void> {
  const ofRequests = events.filter(({ envelope_id: stream }) => stream.startsWith('req_'));
  const requests = await evolveRows(manager, RequestRow, requestDecider, ofRequests);
  await saveRows(manager, RequestRow, requests.map(rowOf));
  await saveRows(manager, VerificationCodeRow, requests.flatMap(codeRowsOf));
  await trackTurnEnvelopes(manager, events);
}

/** Keeps the tables `requests` and `turn_envelopes`, and completed requests' verification codes. */
export const requestProjection: Projection = {
  entities: [RequestRow, TurnEnvelopeRow],
  migrations: [
    Requests1797811200003,
    RequestChores1797811200010,
    RequestListing1797811200045,
    RequestsByAge1797811200071,
  ],
  apply,
};
