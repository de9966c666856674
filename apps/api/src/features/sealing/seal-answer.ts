import { sha256Hex, toBase64, toHex } from '@freesign/crypto';
import type { Seal } from '@freesign/domain';
import type { SealAnswer } from '@freesign/evidence';
import { now } from '../../platform/events/ids.ts';
import { proofPath } from '../envelopes/index.ts';
import type { SealParts } from './sealer.ts';

/** What the public event says of a seal: hashes, and nothing that names the signer. */
export function recordOf(parts: SealParts): Seal {
  const { certificate, notAfter } = parts.credential;
  return {
    variant: parts.variant,
    byterange_sha256: parts.byteRangeSha256,
    cms_sha256: sha256Hex(parts.cms),
    cert_sha256: sha256Hex(certificate.der),
    signer_cert_serial_hex: toHex(certificate.serial),
    signer_cert_not_after: notAfter.toISOString(),
    seal_ca_mode: parts.authority.mode,
    seal_profile: parts.timestamp ? 'PAdES-B-T' : 'PAdES-B-B',
    anchor: parts.anchor,
  };
}

/** What the client gets: the CMS, and all that it must write into the PDF beside it. */
export function answerOf(
  envelopeId: string,
  sealedAt: string,
  record: Seal,
  parts: SealParts,
): SealAnswer {
  const { credential, timestamp, anchor } = parts;
  return {
    envelope_id: envelopeId,
    variant: record.variant,
    cms_base64: toBase64(parts.cms),
    seal_cms_sha256: record.cms_sha256,
    seal_cert_sha256: record.cert_sha256,
    seal_signed_attrs_sha256: sha256Hex(parts.signedAttributes),
    seal_byterange_sha256: record.byterange_sha256,
    seal_signed_at: sealedAt,
    signer_cert_base64: toBase64(credential.certificate.der),
    signer_cert_serial_hex: record.signer_cert_serial_hex,
    signer_cert_not_after: record.signer_cert_not_after,
    seal_ca_mode: record.seal_ca_mode,
    seal_tst_sha256: timestamp ? sha256Hex(timestamp.token) : null,
    seal_tst_base64: timestamp ? toBase64(timestamp.token) : null,
    seal_tst_signed_at: timestamp ? now() : null,
    seal_profile: record.seal_profile,
    dss: validationDataOf(parts),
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
    ...parts.organization,
  };
}

/** The certificates, each once, and the revocation lists for the PDF's Document Security Store. */
function validationDataOf(parts: SealParts): SealAnswer['dss'] {
  const { authority, credential, timestamp } = parts;
  const ca = toBase64(authority.certificate.der);
  const certificates = [
    ...authority.chain.map(({ der }) => der),
    ...credential.chain,
    ...(timestamp?.certificates ?? []),
  ];
  const others = new Set(certificates.map(toBase64));
  others.delete(ca);
  return {
    ca_cert_base64: ca,
    crl_base64: toBase64(parts.crl),
    chain_base64: [...others],
    chain_crls_base64: parts.otherCrls.map(toBase64),
  };
}
