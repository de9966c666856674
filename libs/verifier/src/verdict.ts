import { DECISIVE_CHECKS, type CodedProof, type CodedSignature } from './coded-report.ts';
import { distinct, finding, type Finding } from './findings/finding.ts';
import type { Culprit, Signer } from './findings/headlines.ts';
import { proofUntilOfFile } from './lasting/proof-until.ts';
import type { JudgedChange, Step } from './later-changes.ts';
import { listRemarksOf } from './lists/headline.ts';
import type { RemovedSignature, Verdict } from './report.ts';

/** The answer for a whole file. */
export interface Conclusion {
  verdict: Verdict;
  /** The verdict in words, and then its caveats. */
  headline: Finding[];
}

const MAX_NAMED_OVERLAYS = 3;
const MAX_NAMED_FIELDS = 3;

/** The worst that was found decides. */
export function conclusionOf(
  signatures: readonly CodedSignature[],
  proof: CodedProof | null,
  steps: readonly Step[],
  removed: readonly RemovedSignature[],
): Conclusion {
  const failure = firstFault(signatures, failureOf);
  if (failure) return { verdict: 'invalid', headline: [finding('pdf_invalid', failure)] };

  const cause = Object.values(proof?.checks ?? {}).find(({ state }) => state === 'fail')?.finding;
  if (cause)
    return { verdict: 'invalid', headline: [finding('pdf_contradicts_bundle', { cause })] };

  const lost = removed.slice(0, MAX_NAMED_FIELDS).map(({ field }) => ({ field }));
  if (lost[0] && signatures.every(({ signed_length }) => signed_length === null))
    return { verdict: 'modified', headline: [finding('pdf_signature_removed', lost[0])] };

  if (signatures.length === 0) return { verdict: 'unsigned', headline: [finding('pdf_unsigned')] };

  const harm = firstFault(signatures, harmTo);
  if (harm) return { verdict: 'modified', headline: [finding('pdf_modified', harm)] };

  const obstacle = firstFault(signatures, obstacleTo);
  if (obstacle) return { verdict: 'unsupported', headline: [finding('pdf_unsupported', obstacle)] };

  const lasting = proofUntilOfFile(signatures);
  const remarks = [
    ...(lasting?.state === 'lapsed' ? [lasting.finding] : []),
    ...listRemarksOf(signatures),
    ...caveatsOf(signatures, steps),
    ...lost.map((each) => finding('caveat_signature_removed', each)),
  ];
  return { verdict: 'valid', headline: [whoSigned(signatures), ...remarks] };
}

function failureOf({ checks }: CodedSignature): Finding | undefined {
  return DECISIVE_CHECKS.map((name) => checks[name]).find(({ state }) => state === 'fail')?.finding;
}

function harmTo({ changes }: CodedSignature): Finding | undefined {
  return changes.find(({ allowed }) => !allowed)?.finding;
}

function obstacleTo({ intact, checks }: CodedSignature): Finding | undefined {
  return intact ? undefined : checks.cms.finding;
}

function firstFault(
  signatures: readonly CodedSignature[],
  faultOf: (signature: CodedSignature) => Finding | undefined,
): { signature: Culprit; cause: Finding } | undefined {
  for (const signature of signatures) {
    const cause = faultOf(signature);
    if (!cause) continue;
    const named_by = signature.signer_name ? 'signer' : 'field';
    return { signature: { kind: signature.kind, named_by, ...asSigner(signature) }, cause };
  }
  return undefined;
}

function asSigner({ signer_name, field, sealed_for }: CodedSignature): Signer {
  return { name: signer_name ?? field, sealed_for };
}

function whoSigned(signatures: readonly CodedSignature[]): Finding {
  const people = signatures.filter(({ kind }) => kind === 'signature');
  if (people.length === 0) {
    const isTrusted = signatures.every(({ trusted }) => trusted);
    return finding(isTrusted ? 'pdf_only_timestamped' : 'pdf_only_timestamped_untrusted');
  }
  const signers = distinct(people.map(asSigner));
  const untrusted = people.filter(({ trusted }) => !trusted);
  if (untrusted.length === 0) return finding('pdf_signed', { signers });
  if (untrusted.length === people.length) return finding('pdf_signed_by_claimed', { signers });
  const claimed = distinct(untrusted.map(asSigner));
  return finding('pdf_signed_by_partly_claimed', { signers, claimed });
}

function caveatsOf(signatures: readonly CodedSignature[], steps: readonly Step[]): Finding[] {
  const later = signatures.flatMap(({ changes }) => changes);
  const overlays = distinct(signatures.flatMap(({ overlay_findings }) => overlay_findings));
  const caveats: Finding[] = [];
  const made = steps.flatMap(({ changes }) => changes);
  if (made.some(isFilling)) caveats.push(finding('caveat_fields_filled'));
  const misleading = distinct(made.filter(mayMislead).map((change) => change.finding));
  caveats.push(...misleading.slice(0, MAX_NAMED_FIELDS));
  if (made.some((change) => change.finding.code === 'validation_data_removed'))
    caveats.push(finding('caveat_validation_data_removed'));
  if (later.some(({ kind }) => kind === 'annotations'))
    caveats.push(finding('caveat_annotations_added'));
  caveats.push(...overlays.slice(0, MAX_NAMED_OVERLAYS));
  if (overlays.length > MAX_NAMED_OVERLAYS)
    caveats.push(finding('caveat_more_overlays', { count: overlays.length - MAX_NAMED_OVERLAYS }));
  if (signatures.some(({ checks }) => checks.evidence.state === 'warn'))
    caveats.push(finding('caveat_evidence_untied'));
  if (signatures.some(({ checks }) => checks.cms.state === 'warn'))
    caveats.push(finding('caveat_algorithm_weak'));
  return caveats;
}

/** A field may show other than it holds. Filling is allowed, so this is no modification. */
function mayMislead({ finding: { code }, field }: JudgedChange): boolean {
  return code === 'field_shows_other_text' || (code === 'form_redraw_stopped' && field === true);
}

/** What a request's signer fills in with their signature is expected, and needs no remark. */
function isFilling({ kind, finding: { code }, isOwn }: JudgedChange): boolean {
  if (isOwn || code === 'form_redraw_stopped' || code === 'field_shows_other_text') return false;
  return kind === 'form_or_signatures' && code !== 'signature_added' && code !== 'field_added';
}
