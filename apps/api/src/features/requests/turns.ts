import {
  existing,
  holderOfTurn,
  knownRequest,
  mustBePending,
  NO_ORIGIN,
  refuse,
  type ChainHead,
  type Completion,
  type Envelope,
  type SigningRequest,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { Envelopes } from '../envelopes/envelopes.ts';
import { signedSigners } from '../envelopes/presenters.ts';
import { ReceiptIssuer } from '../envelopes/receipt-issuer.ts';
import { newId, newVerificationCode, now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Requests } from './requests.ts';

/** The tie between a recipient's envelope and its request. */
@Injectable()
export class Turns {
  constructor(
    private readonly requests: Requests,
    private readonly envelopes: Envelopes,
    private readonly issuer: ReceiptIssuer,
    private readonly secrets: Secrets,
  ) {}

  /** Nobody should be left to sign for a request that no longer wants it. */
  async mustBeOpen({ invitation }: Envelope): Promise<void> {
    if (!invitation) return;
    const request = knownRequest(await this.requests.load(invitation.request_id));
    mustBePending(request, now());
    if (!holderOfTurn(request, invitation.turn_id, now()))
      refuse(
        'not_your_turn',
        'This turn was withdrawn, or is done already. Open the newest invitation.',
      );
  }

  /** Tells the request of a finalized envelope. It can be repeated, so a job makes up for a crash between the two appends. */
  async record(envelope: Envelope): Promise<void> {
    const { id: envelopeId, invitation, final } = envelope;
    if (!invitation || !final) return;
    await this.requests.execute(invitation.request_id, NO_ORIGIN, async (state, head) => {
      const [request, at] = [knownRequest(state), now()];
      const isLast =
        holderOfTurn(request, invitation.turn_id, final.at)?.position === request.recipients.length;
      const completion = isLast ? await this.complete(request, envelope, head, at) : undefined;
      return {
        type: 'recordSignature',
        now: at,
        turnId: invitation.turn_id,
        envelopeId,
        finalSha256: final.final_pdf_sha256,
        finalizedAt: final.at,
        newTurnId: newId('trn'),
        completion,
      };
    });
  }

  private async complete(
    request: SigningRequest,
    last: Envelope,
    head: ChainHead,
    at: string,
  ): Promise<Completion & { encrypted: string }> {
    const earlier = await Promise.all(
      request.recipients.flatMap(({ signed }) =>
        signed ? [this.envelopes.load(signed.envelopeId)] : [],
      ),
    );
    const envelopes = [...earlier.map(existing), last];
    const signatures = envelopes.map((envelope) => signedSigners(envelope)[0]!.signature);
    const { title, sender, recipients } = this.requests.partiesOf(request);
    const completion = {
      final_pdf_sha256: last.final!.final_pdf_sha256,
      verification_code: newVerificationCode(),
      envelope_ids: envelopes.map(({ id }) => id),
    };
    const receipt = this.issuer.issue({
      envelopeId: request.id,
      requestChainHead: head.hash!,
      verificationCode: completion.verification_code,
      title,
      documentSha256: request.documentSha256,
      finalSha256: completion.final_pdf_sha256,
      sender,
      // The name that each signed with, which need not be the sender's spelling of it.
      signers: signatures.map((signature, i) => ({
        name: signature.canonical_payload.signer_name,
        email: recipients[i]!.email,
        signedAt: signature.at,
      })),
      sizeBytes: signatures[0]!.document.size_bytes,
      pageCount: signatures[0]!.document.page_count,
      fieldTypes: [
        ...new Set(request.recipients.flatMap(({ fields }) => fields.map(({ type }) => type))),
      ],
      at,
    });
    return { ...completion, encrypted: this.secrets.encrypt(request.id, { receipt }) };
  }
}
