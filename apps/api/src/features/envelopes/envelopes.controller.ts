import {
  codeSentAnswer,
  codeVerifiedAnswer,
  sessionAnswer,
  type CodeSentAnswer,
  type CodeVerifiedAnswer,
  type SessionAnswer,
} from '@freesign/evidence';
import { Body, Controller, Headers, Param, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { bearerIn } from '../../platform/http/bearer.ts';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { CODE_ERRORS, GUESS_ERRORS } from '../../platform/mail/code-mailer.ts';
import { BindSession } from './bind-session.command.ts';
import { CreateEnvelope } from './create-envelope.command.ts';
import { SEAL_READINESS_ERRORS } from './ensure-can-seal.query.ts';
import {
  BindSessionBody,
  CreateEnvelopeBody,
  EnvelopePath,
  SendCodeBody,
  VerifyCodeBody,
} from './envelopes.dto.ts';
import { NEW_ENVELOPES } from './limits.ts';
import { sessionAnswerOf } from './presenters.ts';
import { SendCode } from './send-code.command.ts';
import { NeedsSession } from './session.guard.ts';
import { VerifyCode } from './verify-code.command.ts';

const CLOSED = ['envelope_expired', 'already_finalized'];

/** Opening an envelope, and proving an address in it. */
@Controller('api/envelopes')
export class EnvelopesController {
  constructor(private readonly commands: CommandBus) {}

  @Post()
  @Operation({
    summary:
      "Start a ceremony for a document's hash, bound to a session key. " +
      'With `listed: false`, that hash does not find the envelope',
    answer: sessionAnswer,
  })
  @Limited(NEW_ENVELOPES)
  async create(
    @Body() body: CreateEnvelopeBody,
    @CurrentCaller() origin: Caller,
  ): Promise<SessionAnswer> {
    const command = new CreateEnvelope({
      documentSha256: body.document_sha256,
      sessionKey: body.session_pubkey_jwk,
      listed: body.listed,
      origin,
    });
    return sessionAnswerOf(await this.commands.execute(command));
  }

  @Post(':envelope_id/session-bind')
  @Operation({
    summary: 'Bind a session key, once, to an envelope that an agent made without one',
    answer: sessionAnswer,
    errors: ['not_found', 'session_already_bound', ...CLOSED],
  })
  async bind(
    @Param() path: EnvelopePath,
    @Body() body: BindSessionBody,
    @CurrentCaller() origin: Caller,
  ): Promise<SessionAnswer> {
    const command = new BindSession({
      envelopeId: path.envelope_id,
      sessionKey: body.session_pubkey_jwk,
      origin,
    });
    return sessionAnswerOf(await this.commands.execute(command));
  }

  @Post(':envelope_id/otp')
  @Operation({
    summary:
      "Mail a code to the signer's address. " +
      'Where Turnstile is on, an API key as the Bearer token passes in its place',
    answer: codeSentAnswer,
    errors: [
      ...CODE_ERRORS,
      ...CLOSED,
      'signer_already_signed',
      'too_many_signers',
      'not_the_invited_address',
      'unauthorized',
      'sender_not_allowed',
      ...SEAL_READINESS_ERRORS,
    ],
  })
  @NeedsSession('otp.request')
  sendCode(
    @Param() path: EnvelopePath,
    @Body() body: SendCodeBody,
    @CurrentCaller() caller: Caller,
    @Headers('authorization') authorization?: string,
  ): Promise<CodeSentAnswer> {
    const command = new SendCode({
      envelopeId: path.envelope_id,
      email: body.email,
      turnstileToken: body.turnstile_token,
      bearer: bearerIn(authorization),
      language: body.language,
      caller,
    });
    return this.commands.execute(command);
  }

  @Post(':envelope_id/otp/verify')
  @Operation({
    summary: 'Check the mailed code. A repeat with the right code gets the same answer',
    answer: codeVerifiedAnswer,
    errors: [...GUESS_ERRORS, ...CLOSED],
  })
  @NeedsSession('otp.verify')
  verifyCode(
    @Param() path: EnvelopePath,
    @Body() body: VerifyCodeBody,
    @CurrentCaller() origin: Caller,
  ): Promise<CodeVerifiedAnswer> {
    const command = new VerifyCode({
      envelopeId: path.envelope_id,
      signerId: body.signer_id,
      email: body.email,
      code: body.otp_code,
      origin,
    });
    return this.commands.execute(command);
  }
}
