import { hasCode, hashJson, slimJwk, verifyJson, type P256Jwk } from '@freesign/crypto';
import {
  existing,
  identityMethodOf,
  maySign,
  refuse,
  type CanonicalPayload,
  type Envelope,
  type EnvelopeCommand,
  type FieldType,
  type Origin,
  type PasskeyAssertion,
} from '@freesign/domain';
import type { SignAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, newVerificationCode, now } from '../../platform/events/ids.ts';
import { DetailedError } from '../../platform/http/errors.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Envelopes, ReceiptIssuer, type SignedSecret } from '../envelopes/index.ts';
import { Passkeys } from '../passkeys/index.ts';
import { Turns } from '../requests/index.ts';
import { SigningAnswers } from './answers.ts';

interface Signing {
  envelopeId: string;
  signer: { id: string; name: string; email?: string };
  consentAccepted: boolean;
  /** What the device signed, with its key and its signature. */
  payload: Record<string, unknown>;
  publicKey: P256Jwk;
  signature: string;
  assertion?: Parameters<Passkeys['assert']>[2];
  /** All that the server may know of the file, besides its hash. */
  document: { title?: string; sizeBytes?: number; pageCount?: number; fieldTypes?: FieldType[] };
  origin: Origin;
}

export class Sign extends Command<SignAnswer> {
  constructor(readonly details: Signing) {
    super();
  }
}

@CommandHandler(Sign)
export class SignHandler implements ICommandHandler<Sign> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly issuer: ReceiptIssuer,
    private readonly answers: SigningAnswers,
    private readonly passkeys: Passkeys,
    private readonly turns: Turns,
  ) {}

  async execute({ details }: Sign): Promise<SignAnswer> {
    const { envelopeId, signer, payload, origin } = details;
    let secret: SignedSecret | undefined;
    try {
      const { state } = await this.envelopes.execute(envelopeId, origin, async (envelope) => {
        const prepared = await this.prepare(existing(envelope), details);
        secret = prepared.secret;
        return prepared.command;
      });
      return this.answers.signed(existing(state), signer.id, secret);
    } catch (error) {
      if (!hasCode(error, 'signer_already_signed')) throw error;
      // The first answer may have been lost. A repeat of its payload is refused, but gets it again.
      const signed = this.answers.signed(
        existing(await this.envelopes.load(envelopeId)),
        signer.id,
      );
      if (signed.payload_hash !== hashJson(payload)) throw error;
      throw new DetailedError(error.code, error.message, { signed });
    }
  }

  private async prepare(
    envelope: Envelope,
    signing: Signing,
  ): Promise<{ command: EnvelopeCommand; secret: SignedSecret }> {
    const { signer, publicKey, signature, document } = signing;
    const intent = {
      now: now(),
      signerId: signer.id,
      signerName: signer.name,
      consentAccepted: signing.consentAccepted,
      emailHmac: signer.email && this.secrets.emailHmac(envelope.id, signer.email),
      payload: signing.payload,
      method: identityMethodOf(signing.payload, signing.assertion !== undefined),
    };
    const payload = maySign(envelope, intent);
    if (intent.method === 'otp') await this.turns.mustBeOpen(envelope);
    const isSignatureValid = await verifyJson(publicKey, payload, signature);
    const assertion = isSignatureValid ? await this.checkPasskey(payload, signing) : undefined;
    if (assertion) await this.turns.admitPasskey(envelope);

    const verificationCode = newVerificationCode();
    const fieldTypes = [...new Set<FieldType>(document.fieldTypes ?? ['signature'])];
    const person = { name: signer.name, email: signer.email ?? null };
    const files = this.issuer.embeddedFiles({
      envelopeId: envelope.id,
      verificationCode,
      title: document.title ?? null,
      documentSha256: envelope.documentSha256,
      finalSha256: null,
      sender: person,
      signers: [{ ...person, signedAt: intent.now }],
      sizeBytes: document.sizeBytes,
      pageCount: document.pageCount,
      fieldTypes,
      at: intent.now,
    });
    const record = {
      receipt_id: newId('rcp'),
      verification_code: verificationCode,
      public_key_jwk: slimJwk(publicKey),
      signature_base64url: signature,
      webauthn_assertion: assertion,
      document: {
        size_bytes: document.sizeBytes,
        page_count: document.pageCount,
        field_types: fieldTypes,
      },
    };
    const secret = { email: signer.email, title: document.title, files };
    const encrypted = this.secrets.encryptCompactly(envelope.id, secret);
    return { secret, command: { type: 'sign', ...intent, isSignatureValid, record, encrypted } };
  }

  /** Nothing where the signer proved their address with a code. */
  private async checkPasskey(
    payload: CanonicalPayload,
    { signer, assertion, origin }: Signing,
  ): Promise<PasskeyAssertion | undefined> {
    if (!('webauthn' in payload)) return undefined;
    if (!assertion)
      refuse('identity_proof_required', 'Signing with a passkey needs its assertion.');
    if (!signer.email) refuse('invalid_signer_email', 'Signing with a passkey needs signer_email.');
    return this.passkeys.assert(signer.email, payload, assertion, origin);
  }
}
