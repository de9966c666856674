import { envelopeDecider, hasSignature, type AuditEvent, type Envelope } from '@freesign/domain';
import { saveRows } from '../../platform/database/database.ts';
import type { Projection } from '../../platform/events/projection.ts';
import { evolveRows } from '../../platform/events/state-rows.ts';
import { EnvelopeRow, VerificationCodeRow } from './envelopes.entities.ts';
import { Envelopes1797811200001, EnvelopeTurns1797811200030 } from './envelopes.migration.ts';

export const envelopeProjection: Projection = {
  entities: [EnvelopeRow, VerificationCodeRow],
  migrations: [Envelopes1797811200001, EnvelopeTurns1797811200030],
  async apply(manager, all) {
    const events = all.filter(({ envelope_id }) => envelope_id.startsWith('env_'));
    const envelopes = await evolveRows(manager, EnvelopeRow, envelopeDecider, events);
    await saveRows(manager, EnvelopeRow, envelopes.map(rowOf));
    await saveRows(manager, VerificationCodeRow, newCodes(envelopes, events));
  },
};

function rowOf(envelope: Envelope): EnvelopeRow {
  const anchors = envelope.signers.flatMap(({ seals }) => seals.map(({ anchor }) => anchor));
  const isSigned = envelope.signers.some(hasSignature);
  return {
    id: envelope.id,
    signed_document_sha256: isSigned && !envelope.isUnlisted ? envelope.documentSha256 : null,
    final_pdf_sha256: envelope.final?.final_pdf_sha256 ?? null,
    is_turn: envelope.invitation !== undefined,
    has_open_anchor: anchors.some(({ status, abandoned }) => status !== 'confirmed' && !abandoned),
    created_at: envelope.createdAt,
    state: JSON.stringify(envelope),
  };
}

function newCodes(envelopes: Envelope[], events: AuditEvent[]): VerificationCodeRow[] {
  const signings = events.filter(({ event_type }) => event_type === 'envelope.signed');
  const signerIds = new Set(signings.map(({ signer_id }) => signer_id));
  return envelopes.flatMap((envelope) =>
    envelope.signers.flatMap(({ id, trace }) =>
      trace && signerIds.has(id) ? { code: trace.verification_code, envelope_id: envelope.id } : [],
    ),
  );
}
