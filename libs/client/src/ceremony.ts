import {
  canonicalJson,
  FreeSignError,
  hasCode,
  sha256,
  sha256Hex,
  signJson,
  toBase64Url,
} from '@freesign/crypto';
import {
  APP,
  checkName,
  isPlainLine,
  normalizeCode,
  normalizeEmail,
  normalizeName,
  type IdentityProof,
  type SessionAction,
} from '@freesign/domain';
import type {
  AuditAnswer,
  CodeSentAnswer,
  CodeVerifiedAnswer,
  ConsentAnswer,
  FinalAnswer,
  PasskeyOptionsAnswer,
  SealAnswer,
  SignAnswer,
} from '@freesign/evidence';
import { ApiError, type Api } from './api.ts';
import type { Assertion, CeremonyRecord, SaveRecord } from './ceremony-record.ts';
import type { DocumentWork, SignedFile } from './local-document.ts';
import { rehearsalPlan, signaturePlan, type Intent, type SettledIntent } from './signature-plan.ts';

export type FinishedCeremony = CeremonyRecord &
  Required<Pick<CeremonyRecord, 'signer' | 'signed' | 'seal' | 'file' | 'final'>>;

/** Has the device's authenticator sign a challenge, which is base64url. Undefined where it does not. */
export type AskPasskey = (
  challenge: string,
  offer: PasskeyOptionsAnswer,
) => Promise<Assertion | undefined>;

function signerOf(
  { signer_id, email_hmac }: Pick<CodeSentAnswer, 'signer_id' | 'email_hmac'>,
  intent: SettledIntent,
  { version, text }: ConsentAnswer,
): NonNullable<CeremonyRecord['signer']> {
  return {
    id: signer_id,
    emailHmac: email_hmac,
    intent,
    consent: { version, sha256: sha256Hex(text) },
  };
}

/** Cleans what was typed and tries the signature out on the document. It sends nothing. */
export async function settleIntent(document: DocumentWork, typed: Intent): Promise<SettledIntent> {
  const title = normalizeName(typed.title ?? '') || undefined;
  if (title && !isPlainLine(title, 200))
    throw new FreeSignError('invalid_title', 'A title is one line of at most 200 characters.');
  const person = { name: checkName(normalizeName(typed.name)), email: normalizeEmail(typed.email) };
  const intent = {
    ...typed,
    ...person,
    title,
    target: typed.target ?? (await document.defaultTarget()),
  };
  await document.rehearse(rehearsalPlan(intent));
  return intent;
}

/**
 * One signer's way from a mailed code to a signed file. Each step is saved before the next one starts, and any call
 * can be made again after a failure or on a saved record: it continues where the record ends.
 *
 * @example
 * const intent = await settleIntent(document, { name, email });
 * const ceremony = new Ceremony(api, document, await createEnvelope(api, sha256));
 * await ceremony.sendCode(intent, consent);
 * await ceremony.confirmCode(code);
 * const { file } = await ceremony.finish();
 */
export class Ceremony {
  constructor(
    private readonly api: Api,
    private readonly document: DocumentWork,
    public record: CeremonyRecord,
    private readonly save: SaveRecord = () => Promise.resolve(),
  ) {}

  /** `consent` is the text that the signer was shown, and accepted. */
  async sendCode(
    intent: SettledIntent,
    consent: ConsentAnswer,
    turnstileToken?: string,
  ): Promise<void> {
    await this.checkDocument();
    this.mustNotHaveSigned();
    const answer = await this.post<CodeSentAnswer>(
      'otp',
      'otp.request',
      { email: intent.email, turnstile_token: turnstileToken },
      true,
    );
    await this.advance({ signer: signerOf(answer, intent, consent) });
  }

  /** In place of a code. False where the address has no passkey, or none answers on this device. */
  async confirmWithPasskey(
    intent: SettledIntent,
    consent: ConsentAnswer,
    ask: AskPasskey,
  ): Promise<boolean> {
    await this.checkDocument();
    this.mustNotHaveSigned();
    const offer = await this.post<PasskeyOptionsAnswer>(
      'webauthn/auth/options',
      'webauthn.authenticate',
      {
        signer_email: intent.email,
      },
    );
    const signer = signerOf(offer, intent, consent);
    // The payload names the passkey, and its hash is the challenge. So a wrong guess at which one is here costs a second prompt.
    let guess = offer.allow_credentials.at(-1)?.id;
    for (let prompts = 0; guess && prompts < 2; prompts++) {
      const payload = this.payloadWith({ webauthn: { credential_id: guess } }, signer);
      const assertion: Assertion | undefined = await ask(
        toBase64Url(sha256(canonicalJson(payload))),
        offer,
      );
      if (assertion?.credential_id === guess)
        return (await this.advance({ signer, payload, assertion }), true);
      guess = assertion?.credential_id;
    }
    return false;
  }

  /** Changes anything but the address, while the code is awaited. */
  async revise(intent: SettledIntent): Promise<void> {
    this.mustNotHaveSigned();
    await this.advance({
      signer: { ...this.signer, intent: { ...intent, email: this.signer.intent.email } },
    });
  }

  async confirmCode(typed: string): Promise<void> {
    if (this.record.payload) return;
    const { id, intent } = this.signer;
    const otp_code = normalizeCode(typed);
    if (!/^\d{6}$/.test(otp_code))
      throw new FreeSignError('invalid_otp_code', 'The code has six digits.');
    const body = { signer_id: id, email: intent.email, otp_code };
    const { otp_challenge_id, otp_verified_at } = await this.post<CodeVerifiedAnswer>(
      'otp/verify',
      'otp.verify',
      body,
    );
    await this.advance({ payload: this.payloadWith({ otp_challenge_id, otp_verified_at }) });
  }

  async finish(): Promise<FinishedCeremony> {
    await this.checkDocument();
    const signed = await this.step('signed', () => this.sign());
    const prepared = await this.step('prepared', async () =>
      this.document.prepare(
        signaturePlan(this.signer.intent, await this.document.summary(), signed),
      ),
    );
    const seal = await this.step('seal', () => this.seal(prepared.byteRangeSha256));
    const file = await this.step('file', () => this.document.complete(prepared, seal));
    await this.step('final', () => this.finalize(signed, file));
    return this.record as FinishedCeremony;
  }

  private payloadWith(
    proof: IdentityProof,
    { emailHmac, intent, consent } = this.signer,
  ): CeremonyRecord['payload'] {
    const now = this.api.now().toISOString();
    return {
      app: APP,
      envelope_id: this.record.envelopeId,
      document_sha256: this.record.documentSha256,
      email_hmac: emailHmac,
      signer_name: intent.name,
      ...proof,
      consent_version: consent.version,
      consent_text_sha256: consent.sha256,
      document_viewed_at: intent.viewedAt && intent.viewedAt < now ? intent.viewedAt : now,
      signed_at: now,
      user_agent_sha256: sha256Hex(this.api.userAgent),
    };
  }

  private async sign(): Promise<SignAnswer> {
    const { payload, assertion, signingKey } = this.record;
    if (!payload) throw new FreeSignError('otp_not_verified', 'Confirm the mailed code first.');
    const { id, intent } = this.signer;
    const { size, pageCount } = await this.document.summary();
    try {
      return await this.post<SignAnswer>('sign', 'sign', {
        signer_id: id,
        signer_name: intent.name,
        signer_email: intent.email,
        consent_accepted: true,
        canonical_payload: payload,
        public_key_jwk: signingKey.jwk,
        signature_base64url: await signJson(signingKey, payload),
        webauthn_assertion: assertion,
        document: {
          size_bytes: size,
          page_count: pageCount,
          field_types: intent.fieldTypes ?? ['signature'],
          title: intent.title,
        },
      });
    } catch (error) {
      if (error instanceof ApiError && error.answer.signed)
        return error.answer.signed as SignAnswer;
      if (hasCode(error, 'webauthn_assertion_failed', 'webauthn_credential_unknown')) {
        await this.advance({
          signer: undefined,
          payload: undefined,
          assertion: undefined,
          isPasskeyRefused: true,
        });
      }
      throw error;
    }
  }

  private async seal(digest: string): Promise<SealAnswer> {
    const { id, intent } = this.signer;
    const route = intent.variant === 'freesign_verified_seal' ? 'platform-seal' : 'seal';
    const seal = await this.post<SealAnswer>(route, route, {
      signer_id: id,
      signer_email: intent.email,
      byterange_sha256: digest,
    });
    if (seal.seal_byterange_sha256 !== digest)
      throw new FreeSignError(
        'unexpected_answer',
        'The server sealed other bytes than it was asked to.',
      );
    return seal;
  }

  private async finalize(
    signed: SignAnswer,
    file: SignedFile,
    triesLeft = 3,
  ): Promise<FinalAnswer> {
    const { envelopeId, documentSha256, signingKey } = this.record;
    const { events } = await this.api.call<AuditAnswer>(
      'GET',
      `/api/envelopes/${envelopeId}/audit`,
    );
    const final_payload = {
      app: APP,
      envelope_id: envelopeId,
      document_sha256: documentSha256,
      final_pdf_sha256: file.sha256,
      payload_hash: signed.payload_hash,
      audit_chain_head_hash: events.at(-1)?.event_hash,
      finalized_at: this.api.now().toISOString(),
    };
    const final_signature_base64url = await signJson(signingKey, final_payload);
    try {
      const body = {
        signer_id: this.signer.id,
        final_pdf_sha256: file.sha256,
        final_payload,
        final_signature_base64url,
      };
      return await this.post<FinalAnswer>('finalize', 'finalize', body);
    } catch (error) {
      // The anchoring job may add an event between the two requests.
      if (hasCode(error, 'audit_chain_head_mismatch') && triesLeft)
        return this.finalize(signed, file, triesLeft - 1);
      if (hasCode(error, 'already_finalized'))
        return this.post<FinalAnswer>('receipt-token', 'receipt');
      throw error;
    }
  }

  private get signer(): NonNullable<CeremonyRecord['signer']> {
    if (!this.record.signer) throw new FreeSignError('otp_not_found', 'Ask for a code first.');
    return this.record.signer;
  }

  private mustNotHaveSigned(): void {
    if (this.record.payload)
      throw new FreeSignError(
        'signer_already_signed',
        'This signature is given already. Finish it.',
      );
  }

  private async checkDocument(): Promise<void> {
    if ((await this.document.summary()).sha256 === this.record.documentSha256) return;
    throw new FreeSignError(
      'wrong_document',
      'This is not the file that this signing was started for. Choose that one.',
    );
  }

  private async step<Key extends keyof CeremonyRecord>(
    key: Key,
    work: () => Promise<NonNullable<CeremonyRecord[Key]>>,
  ): Promise<NonNullable<CeremonyRecord[Key]>> {
    if (!this.record[key]) await this.advance({ [key]: await work() });
    return this.record[key]!;
  }

  private async advance(progress: Partial<CeremonyRecord>): Promise<void> {
    this.record = { ...this.record, ...progress };
    await this.save(this.record);
  }

  private post<Answer>(
    route: string,
    action: SessionAction,
    body?: object,
    once = false,
  ): Promise<Answer> {
    const { envelopeId, sessionKey: key } = this.record;
    return this.api.call('POST', `/api/envelopes/${envelopeId}/${route}`, {
      body,
      once,
      as: [{ envelopeId, key }, action],
    });
  }
}
