import { canonicalJson } from '@freesign/crypto';
import { dataOf, isStub, verifyChain } from '@freesign/domain';
import { authenticReceipt, didsOf, inclusionFault, type Bundle } from '@freesign/evidence';
import { codedAudit, isFinalEvent } from './check-audit.ts';
import { issuerFinding } from './check-receipt.ts';
import { checkWitnesses } from './check-witnesses.ts';
import { check, type CodedCheck } from './coded-report.ts';
import { finding } from './findings/finding.ts';
import type { Check, Trust } from './report.ts';

/** What can be checked of a proof bundle without its PDF. */
export type BundleChecks = Record<'receipt' | 'log' | 'audit', Check> & { witnesses?: Check };

type BundledEnvelope = NonNullable<Bundle['envelopes']>[number];

/** A bundle by itself. `payloadHashes` has, by envelope, what the PDF says was signed. */
export async function checkBundle(
  bundle: Bundle,
  trust: Trust,
  payloadHashes: ReadonlyMap<string, string> = new Map(),
): Promise<BundleChecks> {
  const witnessed = await checkWitnesses(bundle, trust);
  return {
    ...(await codedBundleChecks(bundle, trust, payloadHashes)),
    ...(witnessed && { witnesses: witnessed.check }),
  };
}

/** The checks that every bundle gets, with a type that promises the findings. */
export async function codedBundleChecks(
  bundle: Bundle,
  trust: Trust,
  payloadHashes: ReadonlyMap<string, string>,
): Promise<Record<'receipt' | 'log' | 'audit', CodedCheck>> {
  return {
    receipt: await checkCredential(bundle, trust),
    log: await checkInclusion(bundle, trust),
    audit: await checkTrails(bundle, payloadHashes),
  };
}

async function checkCredential({ vc, keys }: Bundle, trust: Trust): Promise<CodedCheck> {
  if (!(await authenticReceipt(vc))) return check('fail', 'bundle_receipt_broken');
  if (!didsOf(keys, 'issuer').includes(vc.issuer.id))
    return check('fail', 'bundle_issuer_key_differs');
  if (!vc.credentialSubject.signedDocumentHash) return check('fail', 'bundle_names_no_file');
  return check('ok', finding('bundle_receipt_holds', { issued: issuerFinding(vc, trust) }));
}

async function checkInclusion(
  { vc, keys, transparency }: Bundle,
  { keys: trusted = [] }: Trust,
): Promise<CodedCheck> {
  if (!transparency) return check('warn', 'bundle_predates_log_entry');
  const { log_id, tree_size } = transparency.signed_tree_head;
  const fault = await inclusionFault(
    transparency,
    vc.credentialSubject.signedDocumentHash?.value ?? '',
  );
  if (fault) return check('fail', fault);
  if (!didsOf(keys, 'log').includes(log_id)) return check('fail', 'bundle_log_key_differs');
  const place = { entry: transparency.entry_id, size: tree_size };
  if (trusted.includes(log_id)) return check('ok', finding('in_trusted_log', place));
  // Beside a receipt that is trusted, a log that is not could be anyone's.
  return check(trusted.includes(vc.issuer.id) ? 'warn' : 'ok', finding('in_untrusted_log', place));
}

async function checkTrails(
  { vc, envelopes = [], request, type }: Bundle,
  payloadHashes: ReadonlyMap<string, string>,
): Promise<CodedCheck> {
  const last = envelopes.at(-1);
  if (!last) {
    // Anyone can edit a bundle's type, but not its receipt.
    const mustHaveOne = type === 'FreeSignProofBundle' || 'receiptVersion' in vc.credentialSubject;
    return mustHaveOne ? check('fail', 'audit_missing') : check('info', 'audit_not_in_bundle');
  }
  const chains = request ? [...envelopes, request] : envelopes;
  const events = chains.flatMap(({ audit_events }) => audit_events);
  // Nobody signs `person.erased`, so whoever holds a bundle could add one to cover an edit.
  if (events.some(isStub)) return check('fail', 'audit_stub_in_bundle');
  const { envelopeId, documentHash, signedDocumentHash } = vc.credentialSubject;
  // Each signer must have signed the file that the one before them finished.
  let expected: unknown = documentHash.value;
  for (const envelope of envelopes) {
    const { envelope_id, audit_events, final_payload } = envelope;
    const audit = await codedAudit(audit_events, {
      envelopeId: envelope_id,
      payloadHash: payloadHashes.get(envelope_id),
    });
    if (audit.state !== 'ok') return check('fail', audit.finding);
    if (!hasRecordedFinal(envelope)) return check('fail', 'audit_final_payload_differs');
    if (final_payload.document_sha256 !== expected) return check('fail', 'audit_files_unlinked');
    expected = final_payload.final_pdf_sha256;
  }
  const subject = request?.request_id ?? last.envelope_id;
  if (expected !== signedDocumentHash?.value || envelopeId !== subject)
    return check('fail', 'audit_of_other_receipt');
  const head = vc.credentialSubject.requestChainHead;
  if (request && (typeof head !== 'string' || !verifyChain(request.audit_events, head).valid))
    return check('fail', 'audit_of_request_broken');

  return check('ok', finding('audit_all_attested', { count: events.length }));
}

/** Whether the final payload and signature beside a chain are those in it. */
function hasRecordedFinal(envelope: BundledEnvelope): boolean {
  const event = envelope.audit_events.find(isFinalEvent);
  if (!event) return false;
  const recorded = dataOf(event);
  return (
    canonicalJson([recorded.final_payload, recorded.final_signature_base64url]) ===
    canonicalJson([envelope.final_payload, envelope.final_signature_base64url])
  );
}
