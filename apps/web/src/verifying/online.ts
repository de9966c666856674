// Loaded when the user asks for the online checks, with the schemas and the cryptography that those
// need.
import {
  auditEnvelope,
  checkLiveLog,
  checkRequestOnline,
  knownHashesOf,
  refreshBundle,
  type Api,
  type RefreshedBundle,
} from '@freesign/client';
import { FreeSignError, hasCode, messageOf } from '@freesign/crypto';
import {
  check,
  finding,
  readBundle,
  type Check,
  type PdfReport,
  type SignatureReport,
} from '@freesign/verifier';
import { shortNameOf } from './signers.ts';

export { fetchBlockHeaders } from '@freesign/client';

/** `error` is what kept the server from answering. */
export interface AskedCheck extends Check {
  error?: unknown;
}

export interface TitledCheck {
  title: 'request' | 'auditOf' | 'liveLog';
  /** Whose audit chain it is. */
  name?: string;
  check: AskedCheck;
}

/** A signature that a FreeSign server made, and so has an envelope. */
type OurSignature = SignatureReport & { envelope_id: string };

const isOurs = (signature: SignatureReport): signature is OurSignature =>
  Boolean(signature.envelope_id);

async function auditOf(api: Api, { envelope_id, payload_hash }: OurSignature): Promise<AskedCheck> {
  try {
    return await auditEnvelope(api, envelope_id, payload_hash);
  } catch (error) {
    if (hasCode(error, 'envelope_not_found')) return check('warn', 'audit_not_on_server');
    return unanswered(error);
  }
}

function unanswered(error: unknown): AskedCheck {
  const code = error instanceof FreeSignError ? error.code : 'unexpected';
  return { ...check('warn', finding('error', { error: code, message: messageOf(error) })), error };
}

/** Whether the file's request was finished, declined or done again, if it has one here. */
export async function requestStanding(
  api: Api,
  report: PdfReport,
): Promise<AskedCheck | undefined> {
  if (!report.signatures.some(isOurs)) return undefined;
  return checkRequestOnline(api, report).catch(unanswered);
}

/** Beside a receipt from a trusted issuer, the live log is the last part of a full proof. */
function withFullProof(log: Check): Check {
  if (log.state !== 'ok' || !log.finding) return log;
  const parts = { log: log.finding, proof: finding('proof_full') };
  return check('ok', finding('live_log_completes_proof', parts));
}

/** Holds our signatures against the server's audit chains and its live log. */
export async function onlineChecks(
  api: Api,
  report: PdfReport,
  bundleFile: Uint8Array | undefined,
): Promise<TitledCheck[]> {
  const { signatures, proof } = report;
  const ours = signatures.filter(isOurs);
  if (ours.length === 0) return [];
  const audits = await Promise.all(
    ours.map(async (signature): Promise<TitledCheck> => ({
      title: 'auditOf',
      name: signature.sealed_for ?? shortNameOf(signature),
      check: await auditOf(api, signature),
    })),
  );
  const bundle = bundleFile && proof?.level === 'strong' ? readBundle(bundleFile) : undefined;
  const log = await checkLiveLog(
    api,
    knownHashesOf(report),
    bundle?.transparency?.signed_tree_head,
  );
  return [...audits, { title: 'liveLog', check: proof?.issuer_trusted ? withFullProof(log) : log }];
}

export function freshBundleOf(api: Api, bundleFile: Uint8Array): Promise<RefreshedBundle> {
  return refreshBundle(api, readBundle(bundleFile));
}
