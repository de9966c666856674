import { AUDIT } from './audit.ts';
import { CERTIFICATES } from './certificates.ts';
import { CHANGES } from './changes.ts';
import { EVIDENCE } from './evidence.ts';
import type { Finding, FindingCode, FindingParams, Sentence, Sentences } from './finding.ts';
import { HEADLINES } from './headlines.ts';
import { LASTING } from './lasting.ts';
import { LISTS } from './lists.ts';
import { PROOFS } from './proofs.ts';
import { REQUESTS } from './requests.ts';
import { SIGNATURES } from './signatures.ts';
import { TIMES } from './times.ts';
import { WITNESSES } from './witnesses.ts';

/** The English for every code. */
export const CATALOGUE: Sentences<FindingParams> = {
  ...SIGNATURES,
  ...CERTIFICATES,
  ...LISTS,
  ...TIMES,
  ...LASTING,
  ...EVIDENCE,
  ...CHANGES,
  ...AUDIT,
  ...PROOFS,
  ...WITNESSES,
  ...REQUESTS,
  ...HEADLINES,
};

/**
 * A finding in English, as reports have it.
 *
 * @example sentenceOf({ code: 'page_added', params: { page: 3 } }); // 'Page 3 was added.'
 */
export function sentenceOf(finding: Finding): string {
  return word(finding);
}

function word<Code extends FindingCode>({ code, params }: Finding<Code>): string {
  const sentence: Sentence<FindingParams[Code]> = CATALOGUE[code];
  return typeof sentence === 'string' ? sentence : sentence(params, sentenceOf);
}
