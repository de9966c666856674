// Loaded when the user asks for the online checks, with the schemas and the cryptography that those need.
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

function auditOf(api: Api, { envelope_id, payload_hash }: SignatureReport): Promise<Check> {
  return auditEnvelope(api, envelope_id!, payload_hash).catch((error: unknown) => ({
    state: 'warn',
    detail: hasCode(error, 'envelope_not_found')
      ? 'This server has no record of it. It may have been signed with another.'
      : messageOf(error),
  }));
}

export async function onlineChecks(
  api: Api,
  { signatures, sha256, proof }: PdfReport,
  bundleFile: Uint8Array | undefined,
): Promise<TitledCheck[]> {
  const ours = signatures.filter(({ envelope_id }) => envelope_id);
  if (ours.length === 0) return [];
  const audits = await Promise.all(
    ours.map(async (signature): Promise<TitledCheck> => [
      `Audit chain of ${signature.sealed_for ?? signature.signer_name}`,
      await auditOf(api, signature),
    ]),
  );
  const log = await checkLiveLog(
    api,
    sha256,
    proof?.level === 'strong' ? readBundle(bundleFile!).transparency?.signed_tree_head : undefined,
  );
  const isFull = log.state === 'ok' && proof?.issuer_trusted;
  return [
    ...audits,
    ['Live log', isFull ? { ...log, detail: `${log.detail} ${levelOf('full').detail}` } : log],
  ];
}
