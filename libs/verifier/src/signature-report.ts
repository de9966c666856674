import { cmsCheck } from './check-cms.ts';
import { check, type CodedSignature } from './coded-report.ts';
import { sentenceOf } from './findings/catalogue.ts';
import { distinct } from './findings/finding.ts';
import { proofUntilOf } from './lasting/proof-until.ts';
import { stampsOver } from './lasting/renewals.ts';
import {
  laterChanges,
  overlaysOf,
  strictestLevel,
  type Later,
  type Step,
} from './later-changes.ts';
import { profileOf } from './level.ts';
import { checkIssuer, type IssuerResult } from './lists/check-issuer.ts';
import type { SignedFile } from './signed-file.ts';
import type { Examined } from './verify-signature.ts';

/** The signatures on either side of one, in the order in which they were made. */
export interface Neighbours {
  before: readonly Examined[];
  after: readonly Examined[];
}

/** The report on one signature, among those before and after it. */
export async function reportOn(
  file: SignedFile,
  examined: Examined,
  { before, after }: Neighbours,
  steps: readonly Step[],
): Promise<CodedSignature> {
  const { signature, range, cms, timestamp, evidence, receipt, ots } = examined;
  const laterStamps = stampsOver(examined, after);
  const signedAt = timestamp.time ?? signature.claimedTime;
  const chain = await chainOf(examined, laterStamps, signedAt);
  const later = changesAfter(examined, before, steps);
  const overlays = distinct([...overlaysOf(evidence.original?.changes ?? []), ...later.overlays]);
  return {
    field: signature.field.name,
    kind: signature.kind,
    signer_name: signerNameOf(examined),
    signer_email: cms.certificate?.email ?? null,
    sealed_for: sealedFor(examined),
    issuer: cms.certificate?.issuerName ?? null,
    signed_at: signedAt?.toISOString() ?? null,
    profile: await profileOf(file, examined, chain, laterStamps),
    certifies: signature.certifies ?? null,
    intact: cms.intact,
    trusted: chain.trusted,
    trust_list: chain.listed ?? null,
    timestamp_trust_list: (timestamp.isTrusted ? timestamp.chain?.listed : undefined) ?? null,
    proof_until: await proofUntilOf(examined, chain, laterStamps),
    covers_whole_file: range?.end === file.size,
    signed_length: range?.end ?? null,
    later_changes: later.worst,
    changes: later.changes,
    overlays: overlays.map(sentenceOf),
    overlay_findings: overlays,
    envelope_id: evidence.evidence?.envelope_id ?? null,
    payload_hash: evidence.evidence?.payload_hash ?? null,
    bitcoin_blocks: ots.heights,
    checks: {
      cms: cmsCheck(cms),
      chain: chain.check,
      timestamp: timestamp.check,
      ots: ots.check,
      evidence: evidence.check,
      receipt: receipt.check,
    },
  };
}

/** The signed evidence has a person's whole name, which a certificate may have cut short. */
function signerNameOf({ evidence, cms }: Examined): string | null {
  if (!evidence.isSeal && evidence.signedName) return evidence.signedName;
  return cms.certificate?.name ?? null;
}

function sealedFor({ evidence }: Examined): string | null {
  return evidence.isSeal && evidence.signedName ? evidence.signedName : null;
}

async function chainOf(
  examined: Examined,
  laterStamps: readonly Examined[],
  claimed: Date | undefined,
): Promise<IssuerResult> {
  const { cms, timestamp, material } = examined;
  if (!cms.intact) return { check: check('info', 'not_checked'), trusted: false };
  if (cms.token && timestamp.chain) return timestamp.chain;
  const witness = [examined, ...laterStamps].find((each) => each.timestamp.isTrusted);
  const time = { proven: witness?.timestamp.time, claimed };
  const chain = await checkIssuer(cms.certificate, material, time, cms.token !== undefined);
  // A renewal that came too late does not show that the signature was made after a revocation.
  const hasLapsed = timestamp.term !== undefined && !timestamp.isTrusted;
  if (chain.check.state !== 'fail' || !hasLapsed) return chain;
  return checkIssuer(cms.certificate, material, { proven: undefined, claimed });
}

function changesAfter(
  examined: Examined,
  before: readonly Examined[],
  steps: readonly Step[],
): Later {
  // Where the signed revision cannot be told, nothing in the file is vouched for.
  if (!examined.range) return { worst: 'content', changes: [], overlays: [] };
  const strictest = strictestLevel([...before, examined].map(({ signature }) => signature));
  return laterChanges(steps, examined.range.end, examined.signature, strictest);
}
