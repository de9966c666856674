import { CONSENT, existing, refuse, SEAL_VARIANTS } from '@freesign/domain';
import * as answers from '@freesign/evidence';
import type { ConsentAnswer } from '@freesign/evidence';
import { Controller } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { Called, Operation, type Call } from '../../platform/http/operation.ts';
import { CODE_ERRORS, GUESS_ERRORS } from '../../platform/mail/code-mailer.ts';
import { Turnstile } from '../../platform/mail/turnstile.ts';
import { PlatformSeal } from '../sealing/platform-seal.ts';
import { Settings } from '../../platform/settings/settings.ts';
import {
  BindSessionBody,
  CreateEnvelopeBody,
  FinalizeBody,
  SendCodeBody,
  SignBody,
  VerifyCodeBody,
} from './bodies.ts';
import { ENVELOPE_ID, Envelopes } from './envelopes.ts';
import { Finalize } from './finalize.ts';
import { BindSession, CreateEnvelope, NEW_ENVELOPES, sessionAnswerOf } from './open-envelope.ts';
import { SendCode, VerifyCode } from './prove-address.ts';
import { ReceiptIssuer } from './receipt-issuer.ts';
import { Sign } from './sign.ts';

const CLOSED = ['envelope_expired', 'already_finalized'];
const mismatches = (prefix: string, ...members: string[]): string[] => [
  `${prefix}_unknown_fields`,
  `${prefix}_missing_fields`,
  ...members.map((member) => `${prefix}_${member}_mismatch`),
];

@Controller()
export class CeremonyController {
  constructor(
    private readonly commands: CommandBus,
    private readonly settings: Settings,
    private readonly envelopes: Envelopes,
    private readonly issuer: ReceiptIssuer,
    private readonly platform: PlatformSeal,
    private readonly turnstile: Turnstile,
  ) {}

  @Operation({
    route: 'GET /api/consent',
    summary: 'The consent text, and what this deployment offers',
    answer: answers.consentAnswer,
  })
  consent(): ConsentAnswer {
    return {
      ...CONSENT,
      signature_variants: this.platform.mode === 'none' ? ['signer'] : [...SEAL_VARIANTS],
      turnstile_site_key: this.turnstile.siteKey ?? null,
      service_name: this.settings.serviceName,
      mail_delivery: this.settings.smtpUrl ? 'smtp' : 'terminal',
    };
  }

  @Operation({
    route: 'POST /api/envelopes',
    summary: "Start a ceremony for a document's hash, bound to a session key",
    limit: NEW_ENVELOPES,
    body: CreateEnvelopeBody,
    answer: answers.sessionAnswer,
  })
  async create(
    @Called() { body, caller }: Call<CreateEnvelopeBody>,
  ): Promise<answers.SessionAnswer> {
    return sessionAnswerOf(
      await this.commands.execute(
        new CreateEnvelope(body.document_sha256, caller, body.session_pubkey_jwk),
      ),
    );
  }

  @Operation({
    route: 'POST /api/envelopes/{envelope_id}/session-bind',
    summary: 'Bind a session key, once, to an envelope that an agent made without one',
    parameters: ENVELOPE_ID,
    body: BindSessionBody,
    answer: answers.sessionAnswer,
    errors: ['not_found', 'session_already_bound', ...CLOSED],
  })
  bind(@Called() call: Call<BindSessionBody>): Promise<answers.SessionAnswer> {
    return this.commands.execute(new BindSession(call));
  }

  @Operation({
    route: 'POST /api/envelopes/{envelope_id}/otp',
    summary: "Mail a code to the signer's address",
    parameters: ENVELOPE_ID,
    session: 'otp.request',
    body: SendCodeBody,
    answer: answers.codeSentAnswer,
    errors: [
      ...CODE_ERRORS,
      ...CLOSED,
      'signer_already_signed',
      'too_many_signers',
      'not_the_invited_address',
    ],
  })
  sendCode(@Called() call: Call<SendCodeBody>): Promise<answers.CodeSentAnswer> {
    return this.commands.execute(new SendCode(call));
  }

  @Operation({
    route: 'POST /api/envelopes/{envelope_id}/otp/verify',
    summary: 'Check the mailed code. A repeat with the right code gets the same answer',
    parameters: ENVELOPE_ID,
    session: 'otp.verify',
    body: VerifyCodeBody,
    answer: answers.codeVerifiedAnswer,
    errors: [...GUESS_ERRORS, ...CLOSED],
  })
  verifyCode(@Called() call: Call<VerifyCodeBody>): Promise<answers.CodeVerifiedAnswer> {
    return this.commands.execute(new VerifyCode(call));
  }

  @Operation({
    route: 'POST /api/envelopes/{envelope_id}/sign',
    summary:
      'Record the signed payload. A repeat of it gets 409, with the first answer in `signed`',
    parameters: ENVELOPE_ID,
    session: 'sign',
    body: SignBody,
    answer: answers.signAnswer,
    errors: [
      ...[
        'identity_proof_required',
        'identity_proof_ambiguous',
        'otp_not_verified',
        'signer_email_mismatch',
        'signer_not_found',
      ],
      ...mismatches('payload', 'app', 'envelope', 'document', 'email', 'name', 'otp', 'consent'),
      ...[
        'signer_already_signed',
        'webauthn_assertion_failed',
        'webauthn_credential_unknown',
        'request_closed',
        'not_your_turn',
        ...CLOSED,
      ],
    ],
  })
  sign(@Called() call: Call<SignBody>): Promise<answers.SignAnswer> {
    return this.commands.execute(new Sign(call));
  }

  @Operation({
    route: 'POST /api/envelopes/{envelope_id}/finalize',
    summary:
      "Record the finished file's hash and the audit chain's head, signed with the signer's key",
    parameters: ENVELOPE_ID,
    session: 'finalize',
    body: FinalizeBody,
    answer: answers.finalAnswer,
    errors: [
      ...mismatches('final_payload', 'app', 'envelope', 'document', 'final_hash', 'payload_hash'),
      ...[
        'audit_chain_head_mismatch',
        'signer_not_signed',
        'envelope_not_sealed',
        'already_finalized',
      ],
    ],
  })
  finalize(@Called() call: Call<FinalizeBody>): Promise<answers.FinalAnswer> {
    return this.commands.execute(new Finalize(call));
  }

  @Operation({
    route: 'POST /api/envelopes/{envelope_id}/receipt-token',
    summary: 'What finalize answered, again: the token that downloads the receipt',
    parameters: ENVELOPE_ID,
    session: 'receipt',
    answer: answers.finalAnswer,
    errors: ['envelope_not_finalized'],
  })
  receiptToken(@Called() { parameters }: Call): Promise<answers.FinalAnswer> {
    return this.envelopes.inspect(parameters.envelope_id, (state) =>
      existing(state).final
        ? this.issuer.finalAnswer(state)
        : refuse('envelope_not_finalized', 'Finalize the envelope first.'),
    );
  }
}
