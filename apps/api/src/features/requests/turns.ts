import {
  countsFor,
  existing,
  knownRequest,
  mustBeOpenTurn,
  NO_ORIGIN,
  refuse,
  rivalHold,
  signersInOrder,
  type ChainHead,
  type Completion,
  type Envelope,
  type SignedSigner,
  type SigningRequest,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { newId, newVerificationCode, now } from '../../platform/events/ids.ts';
import { DetailedError } from '../../platform/http/errors.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Envelopes, ReceiptIssuer, signedSigners } from '../envelopes/index.ts';
import { attemptOf, invitationOf, isCarriedTurn } from './invited-envelopes.ts';
import { partyAt } from './parties.ts';
import { Requests } from './requests.ts';

/** The last recipient's finalized envelope, as it is about to be recorded. */
interface LastTurn {
  envelope: Envelope;
  position: number;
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

  /**
   * Nobody should be left to sign for a request that no longer wants it. A carried turn also needs
   * the hold on the newest version, and before it is finalized the part with `finalSha256`.
   */
  async mustBeOpen(envelope: Envelope, finalSha256?: string): Promise<void> {
    const { invitation } = envelope;
    if (!invitation) return;
    const attempt = attemptOf(envelope);
    await this.requests.execute(invitation.request_id, NO_ORIGIN, (state) => {
      const request = knownRequest(state);
      if (request.carriage) return { type: 'useHold', now: now(), ...attempt, finalSha256 };
      mustBeOpenTurn(request, attempt.turnId, now());
      return undefined;
    });
  }

  /** Takes or renews the hold for an envelope whose signer has proved their address. */
  async hold(envelope: Envelope): Promise<SigningRequest> {
    const { request_id: requestId } = invitationOf(envelope);
    const attempt = attemptOf(envelope);
    await this.recordHolder(knownRequest(await this.requests.load(requestId)));
    const { state } = await this.requests.execute(requestId, NO_ORIGIN, (loaded) => {
      const at = now();
      this.mustBeFree(knownRequest(loaded), attempt.turnId, at);
      return { type: 'hold', now: at, ...attempt };
    });
    return knownRequest(state);
  }

  /** Refuses, with who it is, while another recipient holds the turn. */
  mustBeFree(request: SigningRequest, turnId: string, at: string): void {
    const rival = rivalHold(request, mustBeOpenTurn(request, turnId, at).position, at);
    if (!rival) return;
    const { name } = partyAt(this.requests.partiesOf(request), rival.position);
    throw new DetailedError(
      'turn_held',
      `${name} is signing right now. Try again in a moment.`,
      {
        held_by: { position: rival.position, name },
        held_until: rival.until,
        // A turn is mostly over long before its hold is.
        retry_after_seconds: 1,
      },
      { reason: 'named', name },
    );
  }

  /** A passkey proves the address only as it signs, so its envelope takes the hold then. */
  async admitPasskey(envelope: Envelope): Promise<void> {
    if (isCarriedTurn(envelope)) await this.hold(envelope);
    await this.mustBeOpen(envelope);
  }

  /** Records a finalized envelope of a carried request, and refuses unless it is the turn. */
  async mustCount(envelope: Envelope): Promise<void> {
    await this.record(envelope);
    const { request_id: requestId, turn_id: turnId } = invitationOf(envelope);
    const request = knownRequest(await this.requests.load(requestId));
    if (request.signedLinks?.some(({ envelopeId }) => envelopeId === envelope.id)) return;
    mustBeOpenTurn(request, turnId, now());
    refuse(
      'wrong_revision',
      'This signature came too late to count. Fetch the newest version, and sign that.',
    );
  }

  /** A signature that a crash left unrecorded must not be lost to the next who wants the hold. */
  async recordHolder({ carriage }: SigningRequest): Promise<void> {
    if (!carriage?.hold?.part) return;
    await this.record(existing(await this.envelopes.load(carriage.hold.envelopeId)));
  }

  /**
   * Tells the request of a finalized envelope. It can be repeated, so a job makes up for a crash
   * between the envelope's append and the request's.
   */
  async record(envelope: Envelope): Promise<void> {
    const { invitation, final } = envelope;
    if (!invitation || !final) return;
    const finalSha256 = final.final_pdf_sha256;
    const outcome = {
      turnId: invitation.turn_id,
      envelopeId: envelope.id,
      finalSha256,
      finalizedAt: final.at,
    };
    await this.requests.execute(invitation.request_id, NO_ORIGIN, async (state, head) => {
      const request = knownRequest(state);
      const at = now();
      const position = countsFor(request, outcome)?.position;
      const isLast = signersInOrder(request).length === request.recipients.length - 1;
      const completion =
        position && isLast
          ? await this.complete(request, { envelope, position, finalSha256, head, at })
          : undefined;
      return { type: 'recordSignature', now: at, ...outcome, newTurnId: newId('trn'), completion };
    });
  }

  /** Issues the receipt that names the sender and all signers. */
  private async complete(
    request: SigningRequest,
    { envelope: last, position, finalSha256, head, at }: LastTurn,
  ): Promise<Completion & { encrypted: string }> {
    if (!head.hash) throw new Error(`${request.id} has no events.`);
    const envelopes = [...(await this.signedEnvelopes(request)), last];
    const positions = [...signersInOrder(request).map((each) => each.position), position];
    const { document } = signatureIn(envelopes[0] ?? last);
    const parties = this.requests.partiesOf(request);
    // Of a prepared file's fields, the server knows only the types that its signers named.
    const fieldTypes = request.terms?.isPrepared
      ? envelopes.flatMap((each) => signatureIn(each).document.field_types ?? [])
      : request.recipients.flatMap(({ fields }) => fields.map(({ type }) => type));
    const verificationCode = newVerificationCode();
    const receipt = this.issuer.issue({
      envelopeId: request.id,
      requestChainHead: head.hash,
      verificationCode,
      title: parties.title,
      documentSha256: request.documentSha256,
      finalSha256,
      vouching: {
        confirmed: false,
        vouchedBy: [{ role: 'signer', name: signatureIn(last).canonical_payload.signer_name, at }],
      },
      sender: parties.sender,
      signers: envelopes.map(signatureIn).map((signature, index) => ({
        // The name that each signed with, which need not be the sender's spelling of it.
        name: signature.canonical_payload.signer_name,
        email: partyAt(parties, positions[index] ?? position).email,
        signedAt: signature.at,
      })),
      sizeBytes: document.size_bytes,
      pageCount: document.page_count,
      fieldTypes: [...new Set(fieldTypes)],
      at,
    });
    return {
      final_pdf_sha256: finalSha256,
      verification_code: verificationCode,
      envelope_ids: envelopes.map(({ id }) => id),
      encrypted: this.secrets.encryptCompactly(request.id, { receipt }),
    };
  }

  private signedEnvelopes(request: SigningRequest): Promise<Envelope[]> {
    const ids = signersInOrder(request).map(({ signed }) => signed.envelopeId);
    return Promise.all(ids.map(async (id) => existing(await this.envelopes.load(id))));
  }
}
