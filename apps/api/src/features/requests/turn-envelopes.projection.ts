import { dataOf, type AuditEvent, type Invitation, type SigningRequest } from '@freesign/domain';
import { Any, type EntityManager } from 'typeorm';
import { saveRows } from '../../platform/database/database.ts';
import { RequestRow, TurnEnvelopeRow } from './requests.entities.ts';

/** Keeps `turn_envelopes`. The table `requests` must already hold the same events. */
export async function trackTurnEnvelopes(
  manager: EntityManager,
  events: readonly AuditEvent[],
): Promise<void> {
  const ofType = (...types: string[]): AuditEvent[] =>
    events.filter(({ event_type }) => types.includes(event_type));
  await addInvited(manager, ofType('envelope.created'));
  await markFinalized(manager, ofType('envelope.finalized'));
  await removeRecorded(manager, ofType('turn.signed', 'turn.ignored'));
}

async function addInvited(manager: EntityManager, created: AuditEvent[]): Promise<void> {
  const invited = created.flatMap((event) => {
    const invitation = dataOf(event).invitation as Invitation | undefined;
    return invitation ? [{ envelopeId: event.envelope_id, requestId: invitation.request_id }] : [];
  });
  if (invited.length === 0) return;
  // An envelope whose events were held back can arrive after its request has recorded the outcome.
  // No later event would remove its row, so it gets none.
  const requestIds = invited.map(({ requestId }) => requestId);
  const recorded = await envelopesRecordedBy(manager, requestIds);
  const rows = invited
    .filter(({ envelopeId }) => !recorded.has(envelopeId))
    .map(({ envelopeId }) => ({ envelope_id: envelopeId, is_finalized: false }));
  await saveRows(manager, TurnEnvelopeRow, rows);
}

async function envelopesRecordedBy(
  manager: EntityManager,
  requestIds: string[],
): Promise<Set<string>> {
  const rows = await manager.getRepository(RequestRow).findBy({ id: Any(requestIds) });
  return new Set(rows.flatMap(({ state }) => (JSON.parse(state) as SigningRequest).envelopeIds));
}

async function markFinalized(manager: EntityManager, finalized: AuditEvent[]): Promise<void> {
  if (finalized.length === 0) return;
  const ids = finalized.map(({ envelope_id }) => envelope_id);
  await manager
    .getRepository(TurnEnvelopeRow)
    .update({ envelope_id: Any(ids) }, { is_finalized: true });
}

async function removeRecorded(manager: EntityManager, outcomes: AuditEvent[]): Promise<void> {
  if (outcomes.length === 0) return;
  const ids = outcomes.map((event) => dataOf(event).envelope_id as string);
  await manager.getRepository(TurnEnvelopeRow).delete({ envelope_id: Any(ids) });
}
