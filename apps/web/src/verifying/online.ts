// Loaded when the user asks for the online checks, with the schemas and the cryptography that those
// need.
import { auditEnvelope, checkLiveLog, type Api } from '@freesign/client';
import { hasCode, messageOf } from '@freesign/crypto';
import {
  levelOf,
  readBundle,
  type Check,
  type PdfReport,
  type SignatureReport,
} from '@freesign/verifier';

export { fetchBlockHeaders } from '@freesign/client';

export type TitledCheck = [title: string, Check];

/** A signature that a FreeSign server made, and so has an envelope. */
type OurSignature = SignatureReport & { envelope_id: string };

const isOurs = (signature: SignatureReport): signature is OurSignature =>
  Boolean(signature.envelope_id);

function auditOf(api: Api, { envelope_id, payload_hash }: OurSignature): Promise<Check> {
  return auditEnvelope(api, envelope_id, payload_hash).catch((error: unknown) => ({
    state: 'warn',
    detail: hasCode(error, 'envelope_not_found')
      ? 'This server has no record of it. It may have been signed with another.'
      : messageOf(error),
  }));
}

/** Holds our signatures against the server's audit chains and its live log. */
export async function onlineChecks(
  api: Api,
  { signatures, sha256, proof }: PdfReport,
  bundleFile: Uint8Array | undefined,
): Promise<TitledCheck[]> {
  const ours = signatures.filter(isOurs);
  if (ours.length === 0) return [];
  const audits = await Promise.all(
    ours.map(async (signature): Promise<TitledCheck> => [
      `Audit chain of ${signature.sealed_for ?? signature.signer_name}`,
      await auditOf(api, signature),
    ]),
  );
  const bundle = bundleFile && proof?.level === 'strong' ? readBundle(bundleFile) : undefined;
  const log = await checkLiveLog(api, sha256, bundle?.transparency?.signed_tree_head);
  const isFull = log.state === 'ok' && proof?.issuer_trusted;
  return [
    ...audits,
    ['Live log', isFull ? { ...log, detail: `${log.detail} ${levelOf('full').detail}` } : log],
  ];
}
