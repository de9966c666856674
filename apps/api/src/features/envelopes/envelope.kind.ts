// What of an envelope lies in plain, and whose the rest is. A signer is an owner by their id.
import { OPENER, type AuditEvent, type EnvelopeEvent, type Invitation } from '@freesign/domain';
import {
  ownerNamed,
  SHARED,
  type AllowList,
  type EventInStream,
  type Owner,
  type StreamKind,
} from '../../platform/events/stream-kind.ts';

const PLAIN: Record<Exclude<EnvelopeEvent['type'], 'person.erased'>, AllowList> = {
  'envelope.created': {
    envelope_id: true,
    document_sha256: true,
    expires_at: true,
    listed: true,
    invitation: { request_id: true, turn_id: true, link_id: true, purpose: true },
  },
  'session.bound': {},
  'signer.added': {},
  'otp.sent': { expires_at: true },
  'otp.failed': {},
  'otp.verified': {},
  'otp.moved': { otp_verified_at: true },
  'envelope.signed': { verification_code: true },
  'envelope.sealed': {
    variant: true,
    byterange_sha256: true,
    cms_sha256: true,
    anchor: true,
  },
  'anchor.updated': { anchor: true },
  // Not the device's signature, from which its public key can be worked out.
  'envelope.finalized': { final_pdf_sha256: true, verification_code: true },
};

function ownerOf({ event, data }: EventInStream): Owner {
  if (event.signer_id !== null) return ownerNamed(event.signer_id, data.email_hmac);
  return ownerNamed(OPENER, (data.invitation as Invitation | undefined)?.email_hmac);
}

function whoSealed(skeletons: readonly AuditEvent[]): Set<string | null> {
  const seals = skeletons.filter(({ event_type }) => event_type === 'envelope.sealed');
  return new Set(seals.map(({ signer_id }) => signer_id));
}

/** The final receipt names everyone who has a seal. */
function ownerOfEncrypted({ event, earlier }: EventInStream): Owner | undefined {
  const isShared = event.event_type === 'envelope.finalized' && whoSealed(earlier).size > 1;
  return isShared ? SHARED : undefined;
}

function erasedWith(owner: string, skeletons: readonly AuditEvent[]): string[] {
  const firstSigner = skeletons.find(({ signer_id }) => signer_id !== null)?.signer_id;
  return [
    ...(owner === firstSigner ? [OPENER] : []),
    ...(whoSealed(skeletons).has(owner) ? [SHARED.name] : []),
  ];
}

export const envelopeKind: StreamKind = {
  prefix: 'env_',
  plain: PLAIN,
  ownerOf,
  ownerOfEncrypted,
  erasedWith,
};
