import { knownRequest, VERIFICATION_CODE } from '@freesign/domain';
import {
  authenticReceipt,
  didsOf,
  verifyLegacyRecord,
  type CascadeAnswer,
  type CodeAnswer,
} from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { EnvelopeRow, VerificationCodeRow } from '../envelopes/envelope.projection.ts';
import { signersInBrief } from '../envelopes/presenters.ts';
import { Projector } from '../../platform/events/projector.ts';
import * as is from '../../platform/http/validation.ts';
import { Member, OPTIONAL } from '../../platform/http/validation.ts';
import { Keyring } from '../../platform/keys/keyring.ts';
import { Requests } from '../requests/requests.ts';
import { LogReader } from '../transparency/log-reader.ts';
import { Proofs } from './proofs.ts';

/** What a client has taken out of a PDF on its own device. */
export class ExtractedBody {
  @Member(is.sha256) sha256!: string;
  @Member(is.object, OPTIONAL) receipt?: object;
  /** Taken, and never believed: keys that came with a file prove nothing. */
  @Member(is.object, OPTIONAL) keys?: object;
  @Member(is.object, OPTIONAL) verification?: { verification_code?: unknown };
}

/** Finds our record of a signature by its code, or by what a file holds. */
@Injectable()
export class Lookup {
  constructor(
    private readonly projector: Projector,
    private readonly proofs: Proofs,
    private readonly log: LogReader,
    private readonly keyring: Keyring,
    private readonly requests: Requests,
  ) {}

  async byCode(code: unknown): Promise<CodeAnswer | undefined> {
    if (typeof code !== 'string' || !VERIFICATION_CODE.test(code)) return undefined;
    const row = await (await this.projector.current()).findOneBy(VerificationCodeRow, { code });
    if (!row) return undefined;
    return row.envelope_id.startsWith('req_')
      ? this.recordOfRequest(row.envelope_id, code)
      : this.recordOf(row.envelope_id, code);
  }

  private async byHash(final_pdf_sha256: string): Promise<CodeAnswer | undefined> {
    const row = await (
      await this.projector.current()
    ).findOne(EnvelopeRow, { where: { final_pdf_sha256 }, order: { created_at: 'ASC' } });
    return row ? this.recordOf(row.id) : undefined;
  }

  private async recordOf(id: string, code?: string): Promise<CodeAnswer> {
    const envelope = await this.proofs.envelope(id);
    const { final } = envelope;
    return {
      verified: final !== undefined,
      verification_code: code ?? final!.verification_code,
      envelope_id: id,
      document_sha256: envelope.documentSha256,
      final_pdf_sha256: final?.final_pdf_sha256 ?? null,
      signers: signersInBrief(envelope),
      // Not the receipt itself, which holds addresses: the hash of a blank form leads to the codes of all who signed it.
      // A request's title is for those who have the request's own code.
      title:
        final && !envelope.invitation
          ? (this.proofs.receiptOf(envelope).credentialSubject.envelopeTitle ?? null)
          : null,
      transparency: (await this.log.entry('envelope', id)) ?? null,
    };
  }

  /** The last signer's record, with everyone's names. */
  private async recordOfRequest(id: string, code: string): Promise<CodeAnswer> {
    const request = knownRequest(await this.requests.load(id));
    const completion = request.completions.find(
      ({ verification_code }) => verification_code === code,
    )!;
    const receipt = this.requests.receiptOf(request, completion);
    const signers = receipt.credentialSubject.signers.map(({ name, signedAt }) => ({
      signer_name: name!,
      signed_at: signedAt!,
    }));
    return {
      ...(await this.recordOf(completion.envelope_ids.at(-1)!, code)),
      document_sha256: request.documentSha256,
      signers,
      title: receipt.credentialSubject.envelopeTitle ?? null,
    };
  }

  /** From the strongest way to the weakest. Only a final hash that we recorded can make a file `verified`. */
  async cascade({ sha256, receipt, verification }: ExtractedBody): Promise<CascadeAnswer> {
    const issuers = didsOf(this.keyring.document, 'issuer');
    const authentic = await authenticReceipt(receipt);
    const ours = authentic && issuers.includes(authentic.issuer.id) ? authentic : undefined;
    const found = {
      vc: await this.byCode(ours?.credentialSubject.verificationCode),
      record: await this.byCode(verification?.verification_code),
      hash: await this.byHash(sha256),
    };
    const records = Object.entries(found) as [CascadeAnswer['strategy'], CodeAnswer | undefined][];
    const answer = (
      verified: boolean,
      strategy: CascadeAnswer['strategy'],
      message: string,
      record?: CodeAnswer,
    ): CascadeAnswer => ({ verified, strategy, sha256, message, record: record ?? null });

    const match = records.find(([, record]) => record?.final_pdf_sha256 === sha256);
    if (match)
      return answer(
        true,
        match[0],
        'A signer recorded this hash as their finished file. To check its signatures, open it at /verify.',
        match[1],
      );
    const other = records.find(([, record]) => record);
    if (other)
      return answer(
        false,
        other[0],
        'The receipt is ours, but for other bytes: the file was changed or signed again, or the receipt was copied into it.',
        other[1],
      );
    const legacy = await Promise.all(issuers.map((did) => verifyLegacyRecord(verification, did)));
    if (ours || legacy.includes(true))
      return answer(
        false,
        'signature',
        'Our key signed the receipt, but there is no record to hold this file against.',
      );
    return answer(
      false,
      'none',
      authentic ? 'The receipt is from another issuer.' : 'Nothing is recorded for this file.',
    );
  }
}
