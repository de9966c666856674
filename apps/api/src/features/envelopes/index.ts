export { CreateEnvelope } from './create-envelope.command.ts';
export type { FinalSecret, SealSecret, SignedSecret } from './encrypted-parts.ts';
export { EnsureCanSeal, SEAL_READINESS_ERRORS } from './ensure-can-seal.query.ts';
export { envelopeKind } from './envelope.kind.ts';
export { envelopeProjection } from './envelope.projection.ts';
export { GetAudit, GetEnvelope, GetReceipts } from './envelope.queries.ts';
export { CreateEnvelopeBody, EnvelopePath, SendCodeBody } from './envelopes.dto.ts';
export { EnvelopeRow, stateOfRow, VerificationCodeRow } from './envelopes.entities.ts';
export { EnvelopesModule } from './envelopes.module.ts';
export { Envelopes } from './envelopes.ts';
export { FindByHash } from './find-by-hash.query.ts';
export { GetInviter } from './get-inviter.query.ts';
export { GetKeyOwner } from './get-key-owner.query.ts';
export { NEW_ENVELOPES, RECORD_LOOKUPS } from './limits.ts';
export {
  auditAnswerOf,
  proofPath,
  sessionAnswerOf,
  signedSigners,
  signersInBrief,
} from './presenters.ts';
export { ReceiptIssuer } from './receipt-issuer.ts';
export { NeedsSession } from './session.guard.ts';
