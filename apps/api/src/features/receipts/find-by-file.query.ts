import { Erased } from '@freesign/domain';
import {
  authenticReceipt,
  didsOf,
  verifyLegacyRecord,
  versionDigest,
  vouchingInWords,
  type CascadeAnswer,
  type CodeAnswer,
} from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { Projector } from '../../platform/events/projector.ts';
import { isUnreadable } from '../../platform/events/unreadable.ts';
import { Keyring } from '../../platform/keyring/keyring.ts';
import { EnvelopeRow } from '../envelopes/index.ts';
import { CodeRecords } from './code-records.ts';

const MESSAGES = {
  sameBytes: 'A signer recorded this hash as their finished file.',
  checkIt: 'To check its signatures, open it at /verify.',
  earlierVersion: 'This is an earlier version of the recorded file, without its later signatures.',
  withdrawn: 'It no longer counts in its request.',
  otherBytes:
    'The receipt is ours, but for other bytes: the file was changed or signed again, ' +
    'or the receipt was copied into it.',
  noRecord: 'Our key signed the receipt, but there is no record to hold this file against.',
  otherIssuer: 'The receipt is from another issuer.',
  nothing: 'Nothing is recorded for this file.',
};

type Strategy = CascadeAnswer['strategy'];

/** One place where a file's record may be. */
interface Candidate {
  strategy: Strategy;
  read(): Promise<CodeAnswer | undefined>;
}

interface Found {
  strategy: Strategy;
  record: CodeAnswer | Erased;
}

function sameBytes({ vouched_by, request }: CodeAnswer): string {
  const sentences = [vouched_by ? vouchingInWords(vouched_by) : MESSAGES.sameBytes];
  if (request?.withdrawn) sentences.push(MESSAGES.withdrawn);
  else if (request && request.status !== 'completed') {
    const { status, signed, total } = request;
    sentences.push(`Its request is ${status}, with ${signed} of ${total} signatures.`);
  }
  return [...sentences, MESSAGES.checkIt].join(' ');
}

function otherBytes({ request }: CodeAnswer, sha256: string): string {
  const isEarlier = request?.earlier_versions.includes(versionDigest(sha256));
  return isEarlier ? MESSAGES.earlierVersion : MESSAGES.otherBytes;
}

function answerOf({ strategy, record }: Found, sha256: string): CascadeAnswer {
  if (record instanceof Erased) {
    const { message, erasedAt } = record;
    return { verified: false, strategy, sha256, message, record: null, erased_at: erasedAt };
  }
  const verified = record.final_pdf_sha256 === sha256;
  const message = verified ? sameBytes(record) : otherBytes(record, sha256);
  return { verified, strategy, sha256, message, record };
}

/**
 * The first record with this final hash, or else one that was erased, or else the first at all. A
 * stream that cannot be read matters only where no other has the hash: it might be the one, so then
 * there is no answer.
 */
async function bestOf(candidates: Candidate[], sha256: string): Promise<Found | undefined> {
  let first: Found | undefined;
  let erased: Found | undefined;
  let unreadable: Error | undefined;
  for (const candidate of candidates) {
    try {
      const record = await candidate.read();
      if (!record) continue;
      const found = { strategy: candidate.strategy, record };
      if (record.final_pdf_sha256 === sha256) return found;
      first ??= found;
    } catch (error) {
      if (error instanceof Erased) erased ??= { strategy: candidate.strategy, record: error };
      else if (isUnreadable(error)) unreadable ??= error;
      else throw error;
    }
  }
  if (unreadable) throw unreadable;
  return erased ?? first;
}

/**
 * Our record of a file, by its hash and the receipt files that were taken out of it. Only a final
 * hash that we recorded can make it `verified`.
 */
export class FindByFile extends Query<CascadeAnswer> {
  constructor(
    readonly file: { sha256: string; receipt?: object; verification?: Record<string, unknown> },
  ) {
    super();
  }
}

@QueryHandler(FindByFile)
export class FindByFileHandler implements IQueryHandler<FindByFile> {
  constructor(
    private readonly projector: Projector,
    private readonly records: CodeRecords,
    private readonly keyring: Keyring,
  ) {}

  async execute({ file }: FindByFile): Promise<CascadeAnswer> {
    const { sha256, receipt, verification } = file;
    const issuers = didsOf(this.keyring.document, 'issuer');
    const authentic = await authenticReceipt(receipt);
    const ours = authentic && issuers.includes(authentic.issuer.id) ? authentic : undefined;

    // From the strongest way to the weakest.
    const candidates = [
      this.byCode('vc', ours?.credentialSubject.verificationCode),
      this.byCode('record', verification?.verification_code),
      ...(await this.byHash(sha256)),
    ];
    const found = await bestOf(candidates, sha256);
    if (found) return answerOf(found, sha256);

    const legacy = await Promise.all(issuers.map((did) => verifyLegacyRecord(verification, did)));
    const unverified = { verified: false, sha256, record: null };
    if (ours || legacy.includes(true)) {
      return { ...unverified, strategy: 'signature', message: MESSAGES.noRecord };
    }
    const message = authentic ? MESSAGES.otherIssuer : MESSAGES.nothing;
    return { ...unverified, strategy: 'none', message };
  }

  private byCode(strategy: Strategy, code: unknown): Candidate {
    return { strategy, read: () => this.records.byCode(code) };
  }

  /** Oldest first. A final hash is its signer's claim, so many envelopes may have the same. */
  private async byHash(sha256: string): Promise<Candidate[]> {
    const tables = await this.projector.current();
    const rows = await tables.getRepository(EnvelopeRow).find({
      select: { id: true },
      where: { final_pdf_sha256: sha256 },
      order: { created_at: 'ASC' },
    });
    return rows.map(({ id }) => ({ strategy: 'hash', read: () => this.records.byEnvelope(id) }));
  }
}
