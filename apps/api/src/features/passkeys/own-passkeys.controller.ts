import {
  challengeAnswer,
  loginAnswer,
  passkeysAnswer,
  type ChallengeAnswer,
  type LoginAnswer,
  type PasskeysAnswer,
} from '@freesign/evidence';
import { Body, Controller, Get, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Operation } from '../../platform/http/operation.ts';
import { CODE_ERRORS, GUESS_ERRORS } from '../../platform/mail/code-mailer.ts';
import { SendCodeBody } from '../envelopes/index.ts';
import { ListPasskeys } from './list-passkeys.query.ts';
import { SendOwnerCode, VerifyOwnerCode } from './owner-code.commands.ts';
import { NeedsOwner, OwnerEmail } from './owner.guard.ts';
import { RemovePasskeyBody, VerifyOwnerCodeBody } from './passkeys.dto.ts';
import { RemovePasskey } from './remove-passkey.command.ts';

/** Seeing and removing one's passkeys. It takes a mailed code, since a passkey may be stolen. */
@Controller()
export class OwnPasskeysController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('api/passkeys/otp')
  @Operation({
    summary: 'Mail a code to someone who wants to see or remove their passkeys',
    answer: challengeAnswer,
    errors: CODE_ERRORS,
  })
  sendCode(@Body() body: SendCodeBody, @CurrentCaller() caller: Caller): Promise<ChallengeAnswer> {
    const { email, turnstile_token: turnstileToken, language } = body;
    return this.commands.execute(new SendOwnerCode({ email, turnstileToken, language, caller }));
  }

  @Post('api/passkeys/otp/verify')
  @Operation({
    summary: "Exchange that code for a token, which opens the address's passkeys for 15 minutes",
    answer: loginAnswer,
    errors: GUESS_ERRORS,
  })
  verifyCode(
    @Body() body: VerifyOwnerCodeBody,
    @CurrentCaller() origin: Caller,
  ): Promise<LoginAnswer> {
    const { challenge_id: challengeId, email, otp_code: code } = body;
    return this.commands.execute(new VerifyOwnerCode({ challengeId, email, code, origin }));
  }

  @Get('api/passkeys')
  @Operation({ summary: "The address's passkeys, oldest first", answer: passkeysAnswer })
  @NeedsOwner()
  list(@OwnerEmail() email: string): Promise<PasskeysAnswer> {
    return this.queries.execute(new ListPasskeys(email));
  }

  @Post('api/passkeys/remove')
  @Operation({
    summary:
      'Remove a passkey, and list those that are left. It signs no more, and what it signed ' +
      'stays valid. An id that is not enrolled changes nothing',
    answer: passkeysAnswer,
  })
  @NeedsOwner()
  remove(
    @OwnerEmail() email: string,
    @Body() body: RemovePasskeyBody,
    @CurrentCaller() origin: Caller,
  ): Promise<PasskeysAnswer> {
    return this.commands.execute(
      new RemovePasskey({ email, credentialId: body.credential_id, origin }),
    );
  }
}
