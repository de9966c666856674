// The verifier's answer. It is printed as JSON as it stands, so its members are in the wire's spelling.
import type { BlockHeader, Certificate } from '@freesign/crypto';
import type { Change } from '@freesign/pdf';

export type Verdict = 'valid' | 'modified' | 'invalid' | 'unsigned' | 'unsupported';

export interface Check {
  state: 'ok' | 'info' | 'warn' | 'fail';
  detail: string;
}

export const check = (state: Check['state'], detail: string): Check => ({ state, detail });

/** What the user believes. Nothing that comes with a file is ever added to it. */
export interface Trust {
  roots?: readonly Certificate[];
  /** The did:key of each receipt issuer and log. */
  keys?: readonly string[];
  blockHeaders?: readonly BlockHeader[];
}

export interface LaterChange {
  kind: Change['kind'];
  description: string;
  page: number | null;
  /** False where it makes the verdict `modified`. */
  allowed: boolean;
}

export interface SignatureReport {
  field: string;
  kind: 'signature' | 'timestamp';
  /** The certificate's. It is only a claim unless `trusted`. */
  signer_name: string | null;
  signer_email: string | null;
  /** For an organization's seal: the person whom its evidence names. */
  sealed_for: string | null;
  issuer: string | null;
  signed_at: string | null;
  profile: string | null;
  /** What a certification allows: 1 nothing, 2 forms and signatures, 3 annotations too. */
  certifies: number | null;
  intact: boolean | null;
  trusted: boolean;
  covers_whole_file: boolean;
  /** The file's first so many bytes are the version that was signed. */
  signed_length: number | null;
  later_changes: Change['kind'] | 'none';
  changes: LaterChange[];
  /** What this signature's own revision, or a later one, may have hidden, or has drawn with no signer. */
  overlays: string[];
  envelope_id: string | null;
  payload_hash: string | null;
  /** The Bitcoin blocks whose headers would confirm its OpenTimestamps proof. */
  bitcoin_blocks: number[];
  checks: Record<'cms' | 'chain' | 'timestamp' | 'ots' | 'evidence' | 'receipt', Check>;
}

export interface ProofReport {
  /** `full` needs the live log, so an offline check never gives it. */
  level: 'full' | 'strong' | 'good' | 'math_only' | 'failed';
  detail: string;
  issuer_trusted: boolean;
  /** Null without a bundle. */
  checks: Record<'file' | 'receipt' | 'log' | 'audit', Check> | null;
}

export interface PdfReport {
  version: 1;
  verdict: Verdict;
  /** The answer in plain words. */
  headline: string;
  sha256: string;
  signatures: SignatureReport[];
  /** Null where there is neither a receipt nor a bundle. */
  proof: ProofReport | null;
  /** Receipts in the file that no signature vouches for. */
  statements: string[];
}
