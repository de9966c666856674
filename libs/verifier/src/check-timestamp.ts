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
import { findingOfIntegrity, type CmsResult } from './check-cms.ts';
import { check, type CodedCheck } from './coded-report.ts';
import { finding, type Finding } from './findings/finding.ts';
import {
  checkIssuer,
  staleness,
  type IssuerMaterial,
  type IssuerResult,
} from './lists/check-issuer.ts';
import { namesOf } from './lists/standing.ts';

/** The outcome for a signature's RFC 3161 timestamp. */
export interface TimestampResult {
  check: CodedCheck;
  /** Set where the token is intact. */
  time?: Date;
  isTrusted?: boolean;
  /** The authority's. */
  chain?: IssuerResult;
}

const MAX_TOKENS = 10;

/** The RFC 3161 token over the signature value, or the one that a document timestamp is. */
export async function checkTimestamp(
  signed: CmsResult,
  material: IssuerMaterial,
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
  material: IssuerMaterial,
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
  material: IssuerMaterial,
): Promise<TimestampResult> {
  if (intact === null) return { check: check('warn', finding('timestamp_unsupported', { cause })) };
  if (!intact || !certificate) return broken(cause);
  const chain = await checkIssuer(
    certificate,
    { ...material, certificates: [...cms.certificates, ...material.certificates] },
    { proven: time, claimed: time },
    true,
  );
  if (chain.check.state === 'fail') return broken(chain.check.finding);

  const caveats: Finding[] = [];
  if (!chain.trusted) caveats.push(finding('timestamp_authority_untrusted'));
  if (isWeak) caveats.push(finding('timestamp_algorithm_weak'));
  const state = caveats.length > 0 ? 'warn' : 'ok';
  caveats.push(...remarksOnListing(chain));
  return {
    check: attestation(time.toISOString(), certificate.name, state, caveats),
    time,
    isTrusted: chain.trusted,
    chain,
  };
}

function broken(cause: Finding): TimestampResult {
  return { check: check('fail', finding('timestamp_broken', { cause })) };
}

/** Which listed service vouches for the authority, or why the one that it leads to does not. */
function remarksOnListing({ listed, trusted, check: outcome }: IssuerResult): Finding[] {
  if (!listed) return [];
  if (!trusted) return [outcome.finding];
  return [finding('timestamp_authority_listed', { listed: namesOf(listed) }), ...staleness(listed)];
}

function attestation(
  time: string,
  authority: string,
  state: 'ok' | 'warn',
  caveats: Finding[],
): CodedCheck {
  if (authority === BUILT_IN_TSA_NAME)
    return check(
      state === 'ok' ? 'info' : state,
      finding('timestamp_by_own_clock', { time, caveats }),
    );
  const attested = finding('timestamp_attested', { time, authority, caveats });
  return check(state, attested);
}
