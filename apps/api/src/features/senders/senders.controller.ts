import {
  challengeAnswer,
  loginAnswer,
  logoutAnswer,
  type ChallengeAnswer,
  type LoginAnswer,
  type LogoutAnswer,
} from '@freesign/evidence';
import { Body, Controller, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Operation } from '../../platform/http/operation.ts';
import { CODE_ERRORS, GUESS_ERRORS } from '../../platform/mail/code-mailer.ts';
import { SendCodeBody } from '../envelopes/index.ts';
import { LogOut } from './log-out.command.ts';
import { SendSenderCode } from './send-sender-code.command.ts';
import { CurrentSender, NeedsSender } from './sender.guard.ts';
import { VerifySenderCodeBody } from './senders.dto.ts';
import type { Sender } from './senders.ts';
import { VerifySenderCode } from './verify-sender-code.command.ts';

@Controller()
export class SendersController {
  constructor(private readonly commands: CommandBus) {}

  @Post('api/senders/otp')
  @Operation({
    summary: "Mail a code to a sender's address",
    answer: challengeAnswer,
    errors: [...CODE_ERRORS, 'sender_not_allowed'],
  })
  sendCode(@Body() body: SendCodeBody, @CurrentCaller() caller: Caller): Promise<ChallengeAnswer> {
    const { email, turnstile_token: turnstileToken, language } = body;
    return this.commands.execute(new SendSenderCode({ email, turnstileToken, language, caller }));
  }

  @Post('api/senders/otp/verify')
  @Operation({
    summary: 'Exchange that code for a JWT, which lasts 12 hours, or 30 days with `remember`',
    answer: loginAnswer,
    errors: GUESS_ERRORS,
  })
  verifyCode(
    @Body() body: VerifySenderCodeBody,
    @CurrentCaller() origin: Caller,
  ): Promise<LoginAnswer> {
    const { challenge_id: challengeId, email, otp_code: code } = body;
    const { session_pubkey_jwk: sessionKey, remember } = body;
    return this.commands.execute(
      new VerifySenderCode({ challengeId, email, code, sessionKey, remember, origin }),
    );
  }

  @Post('api/senders/logout')
  @Operation({
    summary: "End all of this sender's tokens, on every device. API keys stay",
    answer: logoutAnswer,
  })
  @NeedsSender()
  logOut(@CurrentSender() sender: Sender, @CurrentCaller() origin: Caller): Promise<LogoutAnswer> {
    return this.commands.execute(new LogOut({ sender, origin }));
  }
}
