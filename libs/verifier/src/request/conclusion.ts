// What a file's requests add to the verdict on its signatures.
import type { CodedSignature } from '../coded-report.ts';
import { finding, type Finding } from '../findings/finding.ts';
import type { RequestReport } from '../report.ts';
import type { Conclusion } from '../verdict.ts';
import type { JudgedSteps } from './own-fields.ts';
import { isComplete, type Progress } from './progress.ts';

/** All that was found about the requests in a file. */
export interface Requests {
  /** Oldest first. */
  progress: Progress[];
  breaches: JudgedSteps['breaches'];
  hasUnreadableRecord: boolean;
}

/** The report is on the newest request. What is missing comes first in the headline. */
export function withRequest(
  conclusion: Conclusion,
  { progress, breaches, hasUnreadableRecord }: Requests,
  signatures: readonly CodedSignature[],
): Conclusion & { request: RequestReport | null } {
  const { verdict, headline } = withBreach(conclusion, breaches[0]?.finding);
  const newest = progress.at(-1);
  const doubts = [
    ...(newest ? shortfallOf(newest, signatures) : []),
    ...progress
      .slice(0, -1)
      .filter((earlier) => !isComplete(earlier))
      .map(({ signed, total }) => finding('request_earlier_unfinished', { signed, total })),
    ...(hasUnreadableRecord ? [finding('request_record_unreadable')] : []),
  ];
  const finished = verdict === 'valid' && doubts.length === 0;
  const request = newest ? { ...newest, finished, breaches } : null;
  if (verdict !== 'valid' && verdict !== 'unsigned') return { verdict, headline, request };
  const end = newest && finished ? [finding('request_finished', { total: newest.total })] : [];
  return { verdict, headline: [...doubts, ...headline, ...end], request };
}

function withBreach(conclusion: Conclusion, cause: Finding | undefined): Conclusion {
  const isWorse = conclusion.verdict === 'invalid' || conclusion.verdict === 'modified';
  if (!cause || isWorse) return conclusion;
  return { verdict: 'modified', headline: [finding('request_breached', { cause })] };
}

function shortfallOf(progress: Progress, signatures: readonly CodedSignature[]): Finding[] {
  const { signed, total, roles, foreign_signatures } = progress;
  const missing = roles
    .filter(({ state }) => state !== 'signed')
    .map(({ role, position }) => ({ role, position }));
  const stranger = signatures.find(({ field }) => field === foreign_signatures[0]);
  const found = signed < total ? [finding('request_unfinished', { signed, total, missing })] : [];
  if (!stranger) return found;
  const { signer_name, field, signer_email: email } = stranger;
  return [...found, finding('request_foreign_signature', { name: signer_name ?? field, email })];
}
