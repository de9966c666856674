// A finding is what the verifier has to say, as data. Its code never changes, and its parameters
// are names, numbers, ISO 8601 times, choices and other findings, so any language can word it.
import type { FreeSignError } from '@freesign/crypto';
import type { AuditParams } from './audit.ts';
import type { CertificateParams } from './certificates.ts';
import type { LaterChangeParams } from './changes.ts';
import type { EvidenceParams } from './evidence.ts';
import type { HeadlineParams } from './headlines.ts';
import type { LastingParams } from './lasting.ts';
import type { ListParams } from './lists.ts';
import type { ProofParams } from './proofs.ts';
import type { RequestParams } from './requests.ts';
import type { SignatureParams } from './signatures.ts';
import type { TimeParams } from './times.ts';
import type { WitnessParams } from './witnesses.ts';

/** The parameters of each code. */
export interface FindingParams
  extends
    SignatureParams,
    CertificateParams,
    ListParams,
    TimeParams,
    LastingParams,
    EvidenceParams,
    LaterChangeParams,
    AuditParams,
    ProofParams,
    WitnessParams,
    RequestParams,
    HeadlineParams {}

export type FindingCode = keyof FindingParams;

/** A stable code with its parameters. `sentenceOf` words it in English. */
export type Finding<Code extends FindingCode = FindingCode> = {
  [Each in Code]: { code: Each; params: FindingParams[Each] };
}[Code];

/** The codes that take no parameters. */
export type PlainCode = {
  [Code in FindingCode]: FindingParams[Code] extends NoParams ? Code : never;
}[FindingCode];

type NoParams = Record<string, never>;

/** The parameters of a table of fixed sentences: none. */
export type Plain<Table> = Record<keyof Table, NoParams>;

/** A fixed sentence, or one made from parameters. `say` words a nested finding. */
export type Sentence<Params> =
  string | ((params: Params, say: (nested: Finding) => string) => string);

/** A sentence for every code of a topic. */
export type Sentences<Params> = { [Code in keyof Params]: Sentence<Params[Code]> };

/** Makes a finding. The compiler holds the parameters against the code. */
export function finding(code: PlainCode): Finding;
export function finding<Code extends FindingCode>(code: Code, params: FindingParams[Code]): Finding;
export function finding(code: string, params: object = {}): { code: string; params: object } {
  return { code, params };
}

/** For a check that an error ended, such as a parser's. */
export function findingOfError({ code, message }: FreeSignError): Finding {
  return finding('error', { error: code, message });
}

/** Without repeats, in the order of first appearance. */
export function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

/** Whether a finding, or the change that it objects to, says which page it is about. */
export function namesPage({ params }: Finding): boolean {
  return 'change' in params ? namesPage(params.change) : 'page' in params;
}
