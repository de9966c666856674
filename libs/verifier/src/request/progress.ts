// How far a request has come: which signatures belong to it, and which are missing.
import type { CodedSignature } from '../coded-report.ts';
import type { RequestReport, RoleReport } from '../report.ts';
import type { Examined } from '../verify-signature.ts';
import { turnOf, type Plan, type Role } from './plans.ts';

/** A signature, and all that was found about it. */
export interface Judged {
  examined: Examined;
  report: CodedSignature;
}

/** A request's report, but for what depends on the verdict. */
export type Progress = Omit<RequestReport, 'finished' | 'breaches'>;

/** The progress of each request that the file can tell, oldest first. */
export function progressOf(plans: readonly Plan[], all: readonly Judged[]): Progress[] {
  const people = all.filter(({ report }) => report.kind === 'signature');
  return plans.flatMap((plan, i) => {
    const until = plans[i + 1]?.from ?? Infinity;
    const during = people.filter(({ examined }) => {
      const end = examined.range?.end ?? Infinity;
      return end > plan.from && end <= until;
    });
    const progress = progressOfPlan(plan, during);
    // Without the server's word, full fields do not show that the right people filled them.
    const isUnproven = progress.request_id === null && isComplete(progress);
    return isUnproven ? [] : [progress];
  });
}

/** Whether everyone has signed, and nobody else. */
export function isComplete({ signed, total, foreign_signatures }: Progress): boolean {
  return signed === total && foreign_signatures.length === 0;
}

function progressOfPlan(plan: Plan, during: readonly Judged[]): Progress {
  const members = new Map<number, Judged>();
  let requestId: string | null = null;
  // Anyone can make a CA, and have it say the same as the server's.
  const needsTrust = during.some(
    ({ examined, report }) => isVouchedFor(report) && turnOf(examined),
  );
  for (const each of during) {
    const position = positionOf(plan, each.examined, requestId);
    if (position === undefined || members.has(position)) continue;
    if (each.report.checks.evidence.state !== 'ok' || (needsTrust && !isVouchedFor(each.report)))
      continue;
    // Otherwise something could have come between the prepared file and its first signer.
    const agreedTo = each.examined.evidence.evidence?.document_sha256;
    if (members.size === 0 && plan.preparedSha256 && agreedTo !== plan.preparedSha256) continue;
    members.set(position, each);
    requestId ??= turnOf(each.examined)?.requestId ?? null;
  }
  const belonging = new Set(members.values());
  const foreign = during.filter((each) => !belonging.has(each));
  return {
    request_id: requestId,
    prepared_sha256: plan.preparedSha256 ?? null,
    signed: members.size,
    total: plan.roles.length,
    roles: plan.roles.map((role) => roleReport(role, members.get(role.position), foreign)),
    foreign_signatures: foreign.map(({ report }) => report.field),
  };
}

/** A listed issuer vouches for names. Whose turn it was, only the request's own server knows. */
function isVouchedFor({ trusted, trust_list }: CodedSignature): boolean {
  return trusted && !trust_list;
}

/** The role for which a signature was given, if it was given in the request so far. */
function positionOf(plan: Plan, examined: Examined, requestId: string | null): number | undefined {
  const { name } = examined.signature.field;
  const byField = plan.roles.find(({ signatureField }) => signatureField === name);
  const turn = turnOf(examined);
  if (!turn) return plan.mayLackTurns && requestId === null ? byField?.position : undefined;

  const isSameRequest =
    plan.describes(turn) &&
    turn.total === plan.roles.length &&
    (requestId === null || turn.requestId === requestId);
  const role = plan.roles.find(({ position }) => position === turn.position);
  if (!isSameRequest || !role) return undefined;
  return !role.signatureField || role === byField ? role.position : undefined;
}

function roleReport(role: Role, member: Judged | undefined, foreign: Judged[]): RoleReport {
  const intruder = foreign.find(({ report }) => report.field === role.signatureField);
  const signature = (member ?? intruder)?.report;
  const unsigned = intruder ? 'foreign' : 'not_signed';
  return {
    position: role.position,
    role: role.name,
    state: member ? 'signed' : unsigned,
    field: signature?.field ?? null,
    signer_name: signature?.signer_name ?? null,
    signer_email: signature?.signer_email ?? null,
    signed_at: signature?.signed_at ?? null,
    trusted: signature !== undefined && isVouchedFor(signature),
  };
}
