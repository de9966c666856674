import { canonicalJson } from '@freesign/crypto';
import { dataOf, verifyChain } from '@freesign/domain';
import { authenticReceipt, didsOf, inclusionFault, type Bundle } from '@freesign/evidence';
import { checkAudit } from './check-audit.ts';
import { issuerWords } from './check-receipt.ts';
import { check, type Check, type Trust } from './report.ts';

export type BundleChecks = Record<'receipt' | 'log' | 'audit', Check>;

/** A bundle by itself. `payloadHashes` has, by envelope, what the PDF's own evidence says was signed. */
export async function checkBundle(
  bundle: Bundle,
  trust: Trust,
  payloadHashes: ReadonlyMap<string, string> = new Map(),
): Promise<BundleChecks> {
  return {
    receipt: await checkCredential(bundle, trust),
    log: await checkInclusion(bundle, trust),
    audit: await checkTrails(bundle, payloadHashes),
  };
}

async function checkCredential({ vc, keys }: Bundle, trust: Trust): Promise<Check> {
  if (!(await authenticReceipt(vc))) return check('fail', "The receipt's signature does not hold.");
  if (!didsOf(keys, 'issuer').includes(vc.issuer.id))
    return check('fail', "The receipt is not signed by the bundle's own issuer key.");
  if (!vc.credentialSubject.signedDocumentHash)
    return check('fail', 'The receipt names no signed file.');
  return check('ok', `The receipt is unchanged. ${issuerWords(vc, trust)}`);
}

async function checkInclusion(
  { vc, keys, transparency }: Bundle,
  { keys: trusted = [] }: Trust,
): Promise<Check> {
  if (!transparency)
    return check('warn', 'The bundle was made before the log had the entry. Download it again.');
  const { log_id, tree_size } = transparency.signed_tree_head;
  const fault = await inclusionFault(
    transparency,
    vc.credentialSubject.signedDocumentHash?.value ?? '',
  );
  if (fault || !didsOf(keys, 'log').includes(log_id))
    return check('fail', fault ?? "The tree head is not signed by the bundle's own log key.");
  const place = `It is entry ${transparency.entry_id} of ${tree_size} in a log whose key`;
  // Beside a receipt that is trusted, a log that is not could be anyone's.
  return trusted.includes(log_id)
    ? check('ok', `${place} you trust.`)
    : check(
        trusted.includes(vc.issuer.id) ? 'warn' : 'ok',
        `${place} is not among those that you trust.`,
      );
}

async function checkTrails(
  { vc, envelopes = [], request, type }: Bundle,
  payloadHashes: ReadonlyMap<string, string>,
): Promise<Check> {
  if (envelopes.length === 0)
    // Anyone can edit a bundle's type, but not its receipt.
    return type === 'FreeSignProofBundle' || 'receiptVersion' in vc.credentialSubject
      ? check('fail', 'The audit chain is missing.')
      : check('info', 'This kind of bundle has no audit chain.');
  const { envelopeId, documentHash, signedDocumentHash } = vc.credentialSubject;
  let expected: unknown = documentHash.value;
  for (const { envelope_id, audit_events, final_payload, final_signature_base64url } of envelopes) {
    const { state, detail } = await checkAudit(audit_events, {
      envelopeId: envelope_id,
      payloadHash: payloadHashes.get(envelope_id),
    });
    if (state !== 'ok') return check('fail', detail);
    const recorded = dataOf(
      audit_events.find(({ event_type }) => event_type === 'envelope.finalized')!,
    );
    if (
      canonicalJson([recorded.final_payload, recorded.final_signature_base64url]) !==
      canonicalJson([final_payload, final_signature_base64url])
    )
      return check('fail', 'The final payload is not the one in the audit chain.');
    if (final_payload.document_sha256 !== expected)
      return check('fail', 'A signer did not sign the file that came before.');
    expected = final_payload.final_pdf_sha256;
  }
  if (
    expected !== signedDocumentHash?.value ||
    envelopeId !== (request?.request_id ?? envelopes.at(-1)!.envelope_id)
  )
    return check('fail', "The audit chain is not the receipt's.");
  const head = vc.credentialSubject.requestChainHead;
  if (request && (typeof head !== 'string' || !verifyChain(request.audit_events, head).valid))
    return check('fail', "The request's own audit chain is broken.");
  const count = [...envelopes, ...(request ? [request] : [])].reduce(
    (sum, { audit_events }) => sum + audit_events.length,
    0,
  );
  return check(
    'ok',
    `All ${count} events are chained, and each signer's own key attests their part and the file that they finished.`,
  );
}
