import {
  Erased,
  knownRequest,
  mustNotBeErased,
  requestStatus,
  signersInOrder,
  VERIFICATION_CODE,
  type Envelope,
  type SigningRequest,
} from '@freesign/domain';
import { versionDigest, type CodeAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { now } from '../../platform/events/ids.ts';
import { Projector } from '../../platform/events/projector.ts';
import { signersInBrief, VerificationCodeRow } from '../envelopes/index.ts';
import { Requests } from '../requests/index.ts';
import { LogReader } from '../transparency/index.ts';
import { Completions, stands } from './completions.ts';
import { Proofs } from './proofs.ts';

function standingOf(
  request: SigningRequest,
  earlierHashes: string[],
  withdrawn: boolean,
): CodeAnswer['request'] {
  return {
    status: requestStatus(request, now()),
    signed: signersInOrder(request).length,
    total: request.recipients.length,
    withdrawn,
    earlier_versions: [...new Set(earlierHashes)].map(versionDigest),
  };
}

/**
 * The public record behind each verification code. It is never the receipt itself, which holds
 * addresses: the hash of a blank form leads to the codes of all who signed it.
 */
@Injectable()
export class CodeRecords {
  constructor(
    private readonly projector: Projector,
    private readonly proofs: Proofs,
    private readonly log: LogReader,
    private readonly requests: Requests,
    private readonly completions: Completions,
  ) {}

  /** The code may be anything that a file held. */
  async byCode(code: unknown): Promise<CodeAnswer | undefined> {
    if (typeof code !== 'string' || !VERIFICATION_CODE.test(code)) return undefined;
    const tables = await this.projector.current();
    const row = await tables.getRepository(VerificationCodeRow).findOneBy({ code });
    if (!row) return undefined;
    const stream = row.envelope_id;
    if (stream.startsWith('req_')) return this.ofRequest(stream, code);
    return this.ofEnvelope(await this.proofs.envelope(stream), code);
  }

  /** The record under the code that an envelope was finalized with, if it was. */
  async byEnvelope(id: string): Promise<CodeAnswer | undefined> {
    const envelope = await this.proofs.envelope(id);
    if (!envelope.final) return undefined;
    return this.ofEnvelope(envelope, envelope.final.verification_code);
  }

  private async ofEnvelope(envelope: Envelope, code: string): Promise<CodeAnswer> {
    const { final, erasedAt } = envelope;
    const signer = envelope.signers.find(({ trace }) => trace?.verification_code === code);
    if (signer?.erasedAt) throw new Erased(signer.erasedAt);
    return {
      verified: final !== undefined,
      verification_code: code,
      envelope_id: envelope.id,
      document_sha256: envelope.documentSha256,
      final_pdf_sha256: final?.final_pdf_sha256 ?? null,
      signers: signersInBrief(envelope),
      request: await this.requestOfTurn(envelope),
      title: this.titleOf(envelope),
      transparency: (await this.log.entryIfReadable(envelope.id)) ?? null,
      ...(erasedAt && { erased_at: erasedAt }),
    };
  }

  /** A file cannot show that its request was declined, or its last signature withdrawn. */
  private async requestOfTurn(envelope: Envelope): Promise<CodeAnswer['request']> {
    if (!envelope.invitation) return undefined;
    const request = knownRequest(await this.requests.load(envelope.invitation.request_id));
    const turns = signersInOrder(request).map(({ signed }) => signed);
    const place = turns.findIndex(({ envelopeId }) => envelopeId === envelope.id);
    const before = turns.slice(0, Math.max(place, 0)).map(({ finalSha256 }) => finalSha256);
    const withdrawn = place < 0 && request.envelopeIds.includes(envelope.id);
    const earlier = [request.documentSha256, ...before, envelope.documentSha256];
    return standingOf(request, earlier, withdrawn);
  }

  /** A request's title is for those who have the request's own code. */
  private titleOf(envelope: Envelope): string | null {
    if (!envelope.final?.encrypted || envelope.invitation) return null;
    return this.proofs.receiptOf(envelope).credentialSubject.envelopeTitle ?? null;
  }

  /** The last signer's record, with everyone's names and who vouches that they signed that file. */
  private async ofRequest(id: string, code: string): Promise<CodeAnswer> {
    const request = knownRequest(await this.requests.load(id));
    // The receipt outlives an erasure for a while, but only for the parties.
    mustNotBeErased(request);
    const completion = request.completions.find((each) => each.verification_code === code);
    const lastEnvelopeId = completion?.envelope_ids.at(-1);
    if (!completion || !lastEnvelopeId) throw new Error(`${id} lacks the completion of a code.`);
    const { signers, envelopeTitle } = this.requests.receiptOf(
      request,
      completion,
    ).credentialSubject;
    const lastEnvelope = await this.proofs.envelope(lastEnvelopeId);
    const others = await Promise.all(
      completion.envelope_ids.slice(0, -1).map((each) => this.proofs.envelope(each)),
    );
    const erasedAt = [...others, lastEnvelope].find((each) => each.erasedAt)?.erasedAt;
    if (erasedAt) throw new Erased(erasedAt);
    const earlier = [...others, lastEnvelope].map(({ documentSha256 }) => documentSha256);
    const vouchers = this.completions.vouchersOf(request, completion);
    return {
      ...(await this.ofEnvelope(lastEnvelope, code)),
      document_sha256: request.documentSha256,
      signers: signers.map(({ name, signedAt }) => {
        if (!name || !signedAt) throw new Error(`The receipt of ${id} lacks a name or a time.`);
        return { signer_name: name, signed_at: signedAt };
      }),
      confirmed: vouchers.length > 1,
      vouched_by: vouchers,
      request: standingOf(request, earlier, !stands(request, completion)),
      title: envelopeTitle ?? null,
    };
  }
}
