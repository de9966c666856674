import { sha256Hex, toBase64, toHex, type CmsDraft } from '@freesign/crypto';
import type { Seal } from '@freesign/domain';
import type { SealAnswer } from '@freesign/evidence';
import { proofPath } from '../envelopes/presenters.ts';
import { now } from '../../platform/events/ids.ts';
import type { Authority, IssuedCredential } from './authority.ts';
import type { Timestamp } from './timestamps.ts';

/** All that sealing has made. */
export interface SealParts extends Pick<Seal, 'variant' | 'byterange_sha256' | 'anchor'> {
  credential: IssuedCredential;
  draft: CmsDraft;
  timestamp: Timestamp | undefined;
  cms: Uint8Array;
  isAnchorEmbedded: boolean;
  /** Ours first. */
  crls: Uint8Array[];
}

export function recordOf(
  { variant, byterange_sha256, anchor, credential, timestamp, cms }: SealParts,
  authority: Authority,
): Seal {
  return {
    variant,
    byterange_sha256,
    cms_sha256: sha256Hex(cms),
    cert_sha256: sha256Hex(credential.certificate.der),
    signer_cert_serial_hex: toHex(credential.certificate.serial),
    signer_cert_not_after: credential.notAfter.toISOString(),
    seal_ca_mode: authority.mode,
    seal_profile: timestamp ? 'PAdES-B-T' : 'PAdES-B-B',
    anchor,
  };
}

export function answerOf(
  envelopeId: string,
  at: string,
  record: Seal,
  parts: SealParts,
  authority: Authority,
): SealAnswer {
  const { credential, draft, timestamp, cms, anchor } = parts;
  const [ca, ...others] = new Set(
    [
      ...authority.chain.map(({ der }) => der),
      ...credential.chain,
      ...(timestamp?.certificates ?? []),
    ].map(toBase64),
  );
  const [crl, ...moreCrls] = parts.crls.map(toBase64);
  return {
    envelope_id: envelopeId,
    variant: record.variant,
    cms_base64: toBase64(cms),
    seal_cms_sha256: record.cms_sha256,
    seal_cert_sha256: record.cert_sha256,
    seal_signed_attrs_sha256: sha256Hex(draft.signedAttributes),
    seal_byterange_sha256: record.byterange_sha256,
    seal_signed_at: at,
    signer_cert_base64: toBase64(credential.certificate.der),
    signer_cert_serial_hex: record.signer_cert_serial_hex,
    signer_cert_not_after: record.signer_cert_not_after,
    seal_ca_mode: record.seal_ca_mode,
    seal_tst_sha256: timestamp ? sha256Hex(timestamp.token) : null,
    seal_tst_base64: timestamp ? toBase64(timestamp.token) : null,
    seal_tst_signed_at: timestamp ? now() : null,
    seal_profile: record.seal_profile,
    dss: {
      ca_cert_base64: ca!,
      crl_base64: crl!,
      chain_base64: others,
      chain_crls_base64: moreCrls,
    },
    idempotent: false,
    ots_anchor: {
      id: anchor.id,
      anchored_hash: record.byterange_sha256,
      status: anchor.proof_base64 ? 'pending' : 'deferred',
      embedded_in_cms: parts.isAnchorEmbedded,
      calendar_urls: anchor.calendar_urls,
      pending_submitted_at: anchor.pending_submitted_at,
      proof_download: proofPath(envelopeId, anchor.id),
    },
  };
}
