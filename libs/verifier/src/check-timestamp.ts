import {
  BUILT_IN_TSA_NAME,
  contentInMemory,
  derValues,
  FreeSignError,
  OID,
  readTimestamp,
  verifyTimestamp,
  type Integrity,
  type TimestampToken,
} from '@freesign/crypto';
import { readableTime } from '@freesign/domain';
import { checkChain, type ChainMaterial } from './check-chain.ts';
import type { CmsResult } from './check-cms.ts';
import { check, type Check } from './report.ts';

export interface TimestampResult {
  check: Check;
  /** Set where the token is intact. */
  time?: Date;
  isTrusted?: boolean;
  hasRevocationData?: boolean;
}

/** The RFC 3161 token over the signature value, or the one that a document timestamp is. */
export async function checkTimestamp(
  signed: CmsResult,
  material: ChainMaterial,
): Promise<TimestampResult> {
  const { cms, token } = signed;
  if (token) return judge(token, signed, material);
  const results: TimestampResult[] = [];
  for (const der of cms ? derValues(cms.unsigned, OID.signatureTimestamp).slice(0, 10) : []) {
    try {
      const own = readTimestamp(der);
      results.push(
        await judge(
          own,
          await verifyTimestamp(own, contentInMemory(cms!.signature), [
            ...material.certificates,
            ...material.roots,
          ]),
          material,
        ),
      );
    } catch (error) {
      if (!(error instanceof FreeSignError)) throw error;
      results.push({ check: check('fail', 'Its timestamp cannot be read.') });
    }
  }
  const none = {
    check: check('info', "There is no timestamp, so the time is the signer's own claim."),
  };
  return (
    results.find((result) => result.check.state === 'fail') ??
    results.find(({ isTrusted }) => isTrusted) ??
    results[0] ??
    none
  );
}

async function judge(
  { time, cms }: TimestampToken,
  { intact, detail, certificate, isWeak }: Integrity,
  material: ChainMaterial,
): Promise<TimestampResult> {
  if (!intact)
    return {
      check:
        intact === null
          ? check('warn', `Its timestamp cannot be checked. ${detail}`)
          : check('fail', `Its timestamp does not hold. ${detail}`),
    };
  const chain = await checkChain(
    certificate,
    { ...material, certificates: [...cms.certificates, ...material.certificates] },
    { proven: time, claimed: time },
    true,
  );
  if (chain.check.state === 'fail')
    return { check: check('fail', `Its timestamp does not hold. ${chain.check.detail}`) };
  const isBuiltIn = certificate!.name === BUILT_IN_TSA_NAME;
  const words = [
    isBuiltIn
      ? `${readableTime(time)}, by the signing service's own clock. That is not an independent witness.`
      : `${readableTime(time)}, attested by “${certificate!.name}”.`,
    chain.trusted ? '' : 'The authority is not among those that you trust.',
    isWeak ? 'Its algorithm is weak today.' : '',
  ];
  return {
    check: check(
      !chain.trusted || isWeak ? 'warn' : isBuiltIn ? 'info' : 'ok',
      words.filter(Boolean).join(' '),
    ),
    time,
    isTrusted: chain.trusted,
    hasRevocationData: chain.hasRevocationData,
  };
}
