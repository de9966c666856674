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
  type SignedSigner,
  type SigningRequest,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { newId, newVerificationCode, now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Envelopes, ReceiptIssuer, signedSigners } from '../envelopes/index.ts';
import { partyAt } from './parties.ts';
import { Requests } from './requests.ts';

/** The last recipient's finalized envelope, as it is about to be recorded. */
interface LastTurn {
  envelope: Envelope;
  finalSha256: string;
  /** The head of the request's chain, which the receipt names. */
  head: ChainHead;
  at: string;
}

/** An invited envelope has one signer. */
function signatureIn(envelope: Envelope): SignedSigner['signature'] {
  const [signer] = signedSigners(envelope);
  if (!signer) throw new Error(`${envelope.id} is finalized, but nobody has signed it.`);
  return signer.signature;
}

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
    if (holderOfTurn(request, invitation.turn_id, now())) return;
    refuse(
      'not_your_turn',
      'This turn was withdrawn, or is done already. Open the newest invitation.',
    );
  }

  /**
   * Tells the request of a finalized envelope. It can be repeated, so a job makes up for a crash
   * between the envelope's append and the request's.
   */
  async record(envelope: Envelope): Promise<void> {
    const { invitation, final } = envelope;
    if (!invitation || !final) return;
    const finalSha256 = final.final_pdf_sha256;
    await this.requests.execute(invitation.request_id, NO_ORIGIN, async (state, head) => {
      const request = knownRequest(state);
      const at = now();
      const holder = holderOfTurn(request, invitation.turn_id, final.at);
      const isLast = holder?.position === request.recipients.length;
      const completion = isLast
        ? await this.complete(request, { envelope, finalSha256, head, at })
        : undefined;
      return {
        type: 'recordSignature',
        now: at,
        turnId: invitation.turn_id,
        envelopeId: envelope.id,
        finalSha256,
        finalizedAt: final.at,
        newTurnId: newId('trn'),
        completion,
      };
    });
  }

  /** Issues the receipt that names the sender and all signers. */
  private async complete(
    request: SigningRequest,
    { envelope: last, finalSha256, head, at }: LastTurn,
  ): Promise<Completion & { encrypted: string }> {
    if (!head.hash) throw new Error(`${request.id} has no events.`);
    const envelopes = [...(await this.signedEnvelopes(request)), last];
    const { document } = signatureIn(envelopes[0] ?? last);
    const parties = this.requests.partiesOf(request);
    const fields = request.recipients.flatMap((recipient) => recipient.fields);
    const verificationCode = newVerificationCode();
    const receipt = this.issuer.issue({
      envelopeId: request.id,
      requestChainHead: head.hash,
      verificationCode,
      title: parties.title,
      documentSha256: request.documentSha256,
      finalSha256,
      sender: parties.sender,
      signers: envelopes.map(signatureIn).map((signature, index) => ({
        // The name that each signed with, which need not be the sender's spelling of it.
        name: signature.canonical_payload.signer_name,
        email: partyAt(parties, index + 1).email,
        signedAt: signature.at,
      })),
      sizeBytes: document.size_bytes,
      pageCount: document.page_count,
      fieldTypes: [...new Set(fields.map(({ type }) => type))],
      at,
    });
    return {
      final_pdf_sha256: finalSha256,
      verification_code: verificationCode,
      envelope_ids: envelopes.map(({ id }) => id),
      encrypted: this.secrets.encrypt(request.id, { receipt }),
    };
  }

  private signedEnvelopes({ recipients }: SigningRequest): Promise<Envelope[]> {
    const ids = recipients.flatMap(({ signed }) => signed?.envelopeId ?? []);
    return Promise.all(ids.map(async (id) => existing(await this.envelopes.load(id))));
  }
}
