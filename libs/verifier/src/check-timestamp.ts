import {
  BUILT_IN_TSA_NAME,
  contentInMemory,
  derValues,
  FreeSignError,
  OID,
  readTimestamp,
  verifyTimestamp,
  type TimestampToken,
} from '@freesign/crypto';
import { checkChain, type ChainMaterial } from './check-chain.ts';
import { findingOfIntegrity, type CmsResult } from './check-cms.ts';
import { check, type CodedCheck } from './coded-report.ts';
import { finding, type Finding } from './findings/finding.ts';

/** The outcome for a signature's RFC 3161 timestamp. */
export interface TimestampResult {
  check: CodedCheck;
  /** Set where the token is intact. */
  time?: Date;
  isTrusted?: boolean;
  hasRevocationData?: boolean;
}

const MAX_TOKENS = 10;

/** The RFC 3161 token over the signature value, or the one that a document timestamp is. */
export async function checkTimestamp(
  signed: CmsResult,
  material: ChainMaterial,
): Promise<TimestampResult> {
  const { cms, token } = signed;
  if (token) return judge(token, signed, material);
  const results: TimestampResult[] = [];
  if (cms) {
    for (const der of derValues(cms.unsigned, OID.signatureTimestamp).slice(0, MAX_TOKENS))
      results.push(await checkToken(der, cms.signature, material));
  }
  const failed = results.find((result) => result.check.state === 'fail');
  const trusted = results.find(({ isTrusted }) => isTrusted);
  return failed ?? trusted ?? results[0] ?? { check: check('info', 'no_timestamp') };
}

async function checkToken(
  der: Uint8Array,
  signatureValue: Uint8Array,
  material: ChainMaterial,
): Promise<TimestampResult> {
  try {
    const token = readTimestamp(der);
    const known = [...material.certificates, ...material.roots];
    const integrity = await verifyTimestamp(token, contentInMemory(signatureValue), known);
    return await judge(token, { ...integrity, finding: findingOfIntegrity(integrity) }, material);
  } catch (error) {
    if (!(error instanceof FreeSignError)) throw error;
    return { check: check('fail', 'timestamp_unreadable') };
  }
}

async function judge(
  { time, cms }: TimestampToken,
  { intact, finding: cause, certificate, isWeak }: Omit<CmsResult, 'certificates'>,
  material: ChainMaterial,
): Promise<TimestampResult> {
  if (intact === null) return { check: check('warn', finding('timestamp_unsupported', { cause })) };
  if (!intact || !certificate) return broken(cause);
  const chain = await checkChain(
    certificate,
    { ...material, certificates: [...cms.certificates, ...material.certificates] },
    { proven: time, claimed: time },
    true,
  );
  if (chain.check.state === 'fail') return broken(chain.check.finding);

  const caveats: Finding[] = [];
  if (!chain.trusted) caveats.push(finding('timestamp_authority_untrusted'));
  if (isWeak) caveats.push(finding('timestamp_algorithm_weak'));
  return {
    check: attestation(time.toISOString(), certificate.name, caveats),
    time,
    isTrusted: chain.trusted,
    hasRevocationData: chain.hasRevocationData,
  };
}

function broken(cause: Finding): TimestampResult {
  return { check: check('fail', finding('timestamp_broken', { cause })) };
}

function attestation(time: string, authority: string, caveats: Finding[]): CodedCheck {
  const isDoubtful = caveats.length > 0;
  if (authority === BUILT_IN_TSA_NAME)
    return check(
      isDoubtful ? 'warn' : 'info',
      finding('timestamp_by_own_clock', { time, caveats }),
    );
  const attested = finding('timestamp_attested', { time, authority, caveats });
  return check(isDoubtful ? 'warn' : 'ok', attested);
}
