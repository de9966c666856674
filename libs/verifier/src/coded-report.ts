// The report as the verifier makes it, with every finding present. In the exported types they are
// optional, since other programs make values of those types too.
import { sentenceOf } from './findings/catalogue.ts';
import { finding, type Finding, type PlainCode } from './findings/finding.ts';
import type { Check, LaterChange, ProofReport, SignatureReport } from './report.ts';

/** A check that has its finding. */
export type CodedCheck = Required<Check>;
/** A later change that has its finding. */
export type CodedChange = Required<LaterChange>;

/** The checks whose failure makes a file invalid. An OpenTimestamps proof only adds to them. */
export const DECISIVE_CHECKS = ['cms', 'chain', 'timestamp', 'evidence', 'receipt'] as const;

/** A signature's report, with a finding for all that the verdict rests on. */
export interface CodedSignature extends Required<SignatureReport> {
  changes: CodedChange[];
  checks: Record<(typeof DECISIVE_CHECKS)[number], CodedCheck> & { ots: Check };
}

/** A proof's report, with a finding for each check. */
export interface CodedProof extends ProofReport {
  checks:
    (Record<'file' | 'receipt' | 'log' | 'audit', CodedCheck> & { witnesses?: CodedCheck }) | null;
}

/** A check with its sentence. A finding without parameters can be given as its code alone. */
export function check(state: Check['state'], found: Finding | PlainCode): CodedCheck {
  const whole = typeof found === 'string' ? finding(found) : found;
  return { state, detail: sentenceOf(whole), finding: whole };
}
