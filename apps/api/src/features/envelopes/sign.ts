import { hasCode, hashJson, slimJwk, verifyJson } from '@freesign/crypto';
import {
  existing,
  identityMethodOf,
  maySign,
  refuse,
  type Envelope,
  type EnvelopeCommand,
  type PasskeyAssertion,
} from '@freesign/domain';
import type { SignAnswer } from '@freesign/evidence';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, newVerificationCode, now } from '../../platform/events/ids.ts';
import { ApiCommand } from '../../platform/http/api-command.ts';
import type { Caller } from '../../platform/http/caller.ts';
import { DetailedError } from '../../platform/http/errors.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Passkeys } from '../passkeys/passkeys.ts';
import { Turns } from '../requests/turns.ts';
import type { SignBody } from './bodies.ts';
import { Envelopes } from './envelopes.ts';
import { ReceiptIssuer, type SignedSecret } from './receipt-issuer.ts';

export class Sign extends ApiCommand<SignBody, SignAnswer> {}

@CommandHandler(Sign)
export class SignHandler implements ICommandHandler<Sign> {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
    private readonly issuer: ReceiptIssuer,
    private readonly passkeys: Passkeys,
    private readonly turns: Turns,
  ) {}

  async execute({ call: { parameters, body, caller } }: Sign): Promise<SignAnswer> {
    const id = parameters.envelope_id;
    let secret: SignedSecret | undefined;
    try {
      const { state } = await this.envelopes.execute(id, caller, async (envelope) => {
        const prepared = await this.prepare(existing(envelope), body, caller);
        secret = prepared.secret;
        return prepared.command;
      });
      return this.issuer.signAnswer(existing(state), body.signer_id, secret);
    } catch (error) {
      if (!hasCode(error, 'signer_already_signed')) throw error;
      // The first answer may have been lost on its way. A repeat of the same payload is refused, but gets it again.
      const envelope = existing(await this.envelopes.load(id));
      const signed = this.issuer.signAnswer(envelope, body.signer_id);
      throw signed.payload_hash === hashJson(body.canonical_payload)
        ? new DetailedError(error.code, error.message, { signed })
        : error;
    }
  }

  private async prepare(
    envelope: Envelope,
    body: SignBody,
    caller: Caller,
  ): Promise<{ command: EnvelopeCommand; secret: SignedSecret }> {
    const {
      signer_name: name,
      signer_email: email,
      public_key_jwk: key,
      signature_base64url,
    } = body;
    const intent = {
      now: now(),
      signerId: body.signer_id,
      signerName: name,
      consentAccepted: body.consent_accepted,
      emailHmac: email && this.secrets.emailHmac(envelope.id, email),
      payload: body.canonical_payload,
      method: identityMethodOf(body.canonical_payload, body.webauthn_assertion !== undefined),
    };
    const payload = maySign(envelope, intent);
    await this.turns.mustBeOpen(envelope);
    const isSignatureValid = await verifyJson(key, payload, signature_base64url);
    let webauthn_assertion: PasskeyAssertion | undefined;
    if ('webauthn' in payload && isSignatureValid) {
      if (!email) refuse('invalid_signer_email', 'Signing with a passkey needs signer_email.');
      webauthn_assertion = await this.passkeys.assert(
        email,
        payload,
        body.webauthn_assertion!,
        caller,
      );
    }

    const {
      title,
      size_bytes,
      page_count,
      field_types = ['signature' as const],
    } = body.document ?? {};
    const document = { size_bytes, page_count, field_types: [...new Set(field_types)] };
    const verificationCode = newVerificationCode();
    const files = this.issuer.embeddedFiles({
      envelopeId: envelope.id,
      verificationCode,
      title: title ?? null,
      documentSha256: envelope.documentSha256,
      finalSha256: null,
      sender: { name, email: email ?? null },
      signers: [{ name, email: email ?? null, signedAt: intent.now }],
      sizeBytes: size_bytes,
      pageCount: page_count,
      fieldTypes: document.field_types,
      at: intent.now,
    });
    const record = {
      receipt_id: newId('rcp'),
      verification_code: verificationCode,
      public_key_jwk: slimJwk(key),
      signature_base64url,
      webauthn_assertion,
      document,
    };
    const secret = { email, title, files };
    return {
      secret,
      command: {
        type: 'sign',
        ...intent,
        isSignatureValid,
        record,
        encrypted: this.secrets.encrypt(envelope.id, secret),
      },
    };
  }
}
