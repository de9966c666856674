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
  findingOfLimit,
  termOfChain,
  termOfStamp,
  type SoundStamp,
  type Term,
} from './lasting/term.ts';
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
  /** Whether it proves its time at the time of the check. */
  isTrusted?: boolean;
  /** How long it does. Set where its authority was trusted at the time that it states. */
  term?: Term;
  /** The authority's. */
  chain?: IssuerResult;
}

const MAX_TOKENS = 10;

/**
 * The RFC 3161 token over the signature value, or the one that a document timestamp is. `covering`
 * are the later timestamps over it.
 */
export async function checkTimestamp(
  signed: CmsResult,
  material: IssuerMaterial,
  covering: readonly SoundStamp[] = [],
): Promise<TimestampResult> {
  const { cms, token } = signed;
  if (token) return judge(token, signed, material, covering);
  const results: TimestampResult[] = [];
  if (cms) {
    for (const der of derValues(cms.unsigned, OID.signatureTimestamp).slice(0, MAX_TOKENS))
      results.push(await checkToken(der, cms.signature, material, covering));
  }
  const failed = results.find((result) => result.check.state === 'fail');
  const trusted = results.find(({ isTrusted }) => isTrusted);
  const lapsed = results.find(({ term }) => term);
  return failed ?? trusted ?? lapsed ?? results[0] ?? { check: check('info', 'no_timestamp') };
}

async function checkToken(
  der: Uint8Array,
  signatureValue: Uint8Array,
  material: IssuerMaterial,
  covering: readonly SoundStamp[],
): Promise<TimestampResult> {
  try {
    const token = readTimestamp(der);
    const known = [...material.certificates, ...material.roots];
    const integrity = await verifyTimestamp(token, contentInMemory(signatureValue), known);
    const result = { ...integrity, finding: findingOfIntegrity(integrity) };
    return await judge(token, result, material, covering);
  } catch (error) {
    if (!(error instanceof FreeSignError)) throw error;
    return { check: check('fail', 'timestamp_unreadable') };
  }
}

async function judge(
  { time, cms }: TimestampToken,
  { intact, finding: cause, certificate, isWeak }: Omit<CmsResult, 'certificates'>,
  material: IssuerMaterial,
  covering: readonly SoundStamp[],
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

  const own = chain.trusted ? termOfChain(chain, time) : undefined;
  const term = own && termOfStamp(own, isWeak === true, certificate.name, covering);
  const lapse = term && lapseOf(term, material.now ?? new Date());

  const caveats: Finding[] = lapse ? [lapse] : [];
  if (!chain.trusted) caveats.push(finding('timestamp_authority_untrusted'));
  if (isWeak) caveats.push(finding('timestamp_algorithm_weak'));
  const state = caveats.length > 0 ? 'warn' : 'ok';
  if (!lapse) caveats.push(...remarksOnListing(chain), ...remarksOnRenewal(term, covering));
  return {
    check: attestation(time.toISOString(), certificate.name, state, caveats),
    time,
    isTrusted: term !== undefined && !lapse,
    term,
    chain: lapse ? { ...chain, trusted: false, check: check('warn', lapse) } : chain,
  };
}

function lapseOf(term: Term, now: Date): Finding | undefined {
  if (now < term.until) return undefined;
  const time = term.until.toISOString();
  return finding('timestamp_lapsed', { time, cause: findingOfLimit(term) });
}

function remarksOnRenewal(term: Term | undefined, covering: readonly SoundStamp[]): Finding[] {
  if (!term || !covering.some((later) => later.term === term)) return [];
  return [finding('timestamp_renewed', { time: term.until.toISOString() })];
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
