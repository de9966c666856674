// Until when a signature can be shown to be trusted, and when to renew it.
import { sentenceOf } from '../findings/catalogue.ts';
import { finding, type Finding } from '../findings/finding.ts';
import { checkIssuer, type IssuerResult } from '../lists/check-issuer.ts';
import type { ProofUntil, SignatureReport } from '../report.ts';
import type { Examined } from '../verify-signature.ts';
import { soundStampsOf } from './renewals.ts';
import { findingOfLimit, longestOf, termOfChain, type Term } from './term.ts';

const YEAR_MS = 365 * 86_400_000;
/** The most pressing comes first. */
const STATES: ProofUntil['state'][] = ['lapsed', 'due', 'unknown', 'holds'];

/** `chain` is the signer's as it was judged, and `stamps` are the document timestamps over it. */
export async function proofUntilOf(
  examined: Examined,
  chain: IssuerResult,
  stamps: readonly Examined[],
): Promise<ProofUntil | null> {
  const { cms, timestamp, material } = examined;
  if (!cms.intact || chain.check.state === 'fail') return null;
  const now = material.now ?? new Date();
  if (!cms.token && cms.isWeak) return unknown(finding('lasting_algorithm_weak'));
  const term = cms.token ? timestamp.term : await termOfSignature(examined, chain, stamps, now);
  if (!term) return unknown(finding('lasting_unknown'));

  const hasLapsed = term.until <= now;
  if (!hasLapsed && !chain.trusted) return unknown(finding('lasting_unknown'));
  const all = [examined, ...stamps];
  return hasLapsed ? lapsed(term, all) : running(term, all, now);
}

/** A file's proof is as short as its shortest. A timestamp counts only where nobody has signed. */
export function proofUntilOfFile(signatures: readonly SignatureReport[]): ProofUntil | null {
  const people = signatures.filter(({ kind }) => kind === 'signature');
  const judged = people.length > 0 ? people : signatures.slice(0, 1);
  const proofs = judged.flatMap(({ proof_until }) => proof_until ?? []);
  const rank = ({ state, until }: ProofUntil): string => `${STATES.indexOf(state)} ${until ?? ''}`;
  return proofs.sort((a, b) => rank(a).localeCompare(rank(b)))[0] ?? null;
}

async function termOfSignature(
  examined: Examined,
  chain: IssuerResult,
  stamps: readonly Examined[],
  now: Date,
): Promise<Term | undefined> {
  const { cms, material } = examined;
  const own = cms.certificate && termOfChain(chain, cms.certificate.notBefore);
  if (!own || !chain.isAnchored) return undefined;
  const sound = soundStampsOf([examined, ...stamps]);
  const stamped = longestOf(sound, own.until);
  if (chain.trusted) return stamped && stamped.until > now ? stamped : own;

  // It has run out only if it held once: anyone can make a file that never did.
  const inTime = sound.find(({ time }) => time < own.until);
  const time = inTime?.time ?? examined.timestamp.time ?? examined.signature.claimedTime;
  const then = { proven: time ?? own.from, claimed: time };
  const { trusted } = await checkIssuer(cms.certificate, material, then);
  if (!trusted) return undefined;
  return stamped ?? own;
}

function running(term: Term, stamps: readonly Examined[], now: Date): ProofUntil {
  // A year ahead, but a short term would then be due on the day on which it began.
  const margin = Math.min(YEAR_MS, (term.until.getTime() - term.from.getTime()) / 4);
  const renewBy = new Date(term.until.getTime() - margin);
  const state = now < renewBy ? 'holds' : 'due';
  const said = {
    time: term.until.toISOString(),
    cause: findingOfLimit(term),
    caveats: untrustedNewest(stamps),
  };
  const renew_by = renewBy.toISOString();
  const found =
    state === 'holds'
      ? finding('lasting_holds', { ...said, renew_by })
      : finding('lasting_due', said);
  return { state, until: said.time, renew_by, limit: term.limit, ...worded(found) };
}

function lapsed(term: Term, stamps: readonly Examined[]): ProofUntil {
  const late = soundStampsOf(stamps).find(({ time }) => time >= term.until);
  const reasons = [
    ...(late ? [finding('renewed_too_late', { time: late.time.toISOString() })] : []),
    ...untrustedNewest(stamps),
  ];
  const until = term.until.toISOString();
  const found = finding('lasting_lapsed', {
    time: until,
    cause: findingOfLimit(term),
    caveats: reasons.length > 0 ? reasons : [finding('not_renewed')],
  });
  return { state: 'lapsed', until, renew_by: null, limit: term.limit, ...worded(found) };
}

/** Whoever has just renewed a file must learn that it did not count. */
function untrustedNewest(stamps: readonly Examined[]): Finding[] {
  const newest = stamps.at(-1)?.timestamp;
  const authority = newest?.chain?.path?.certificates[0]?.name;
  if (authority === undefined || newest?.term) return [];
  return [finding('timestamp_does_not_count', { authority })];
}

function unknown(found: Finding): ProofUntil {
  return { state: 'unknown', until: null, renew_by: null, limit: null, ...worded(found) };
}

function worded(found: Finding): Pick<ProofUntil, 'detail' | 'finding'> {
  return { detail: sentenceOf(found), finding: found };
}
