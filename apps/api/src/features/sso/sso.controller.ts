import {
  ssoAttemptAnswer,
  ssoLoginAnswer,
  type SsoAttemptAnswer,
  type SsoLoginAnswer,
} from '@freesign/evidence';
import { Body, Controller, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { BeginSso } from './begin-sso.command.ts';
import { FinishSso } from './finish-sso.command.ts';
import { BeginSsoBody, FinishSsoBody } from './sso.dto.ts';

/** A whole office may share one IP address, and a login takes two calls. */
const LOGINS = perMinute('sso', 120);
const PROVIDER_ERRORS = ['sso_off', 'sso_unavailable', 'sso_failed'];

@Controller()
export class SsoController {
  constructor(private readonly commands: CommandBus) {}

  @Post('api/senders/sso')
  @Operation({
    summary: "Begin a sender's login through the organization's OpenID Connect provider",
    answer: ssoAttemptAnswer,
    errors: PROVIDER_ERRORS,
  })
  @Limited(LOGINS)
  begin(@Body() body: BeginSsoBody): Promise<SsoAttemptAnswer> {
    return this.commands.execute(new BeginSso({ asksAgain: body.ask_again ?? false }));
  }

  @Post('api/senders/sso/verify')
  @Operation({
    summary: "Exchange the provider's answer for a JWT, which lasts 12 hours and never signs",
    answer: ssoLoginAnswer,
    errors: [
      ...PROVIDER_ERRORS,
      'sso_expired',
      'sso_denied',
      'sso_address_unverified',
      'sender_not_allowed',
    ],
  })
  @Limited(LOGINS)
  finish(@Body() body: FinishSsoBody, @CurrentCaller() origin: Caller): Promise<SsoLoginAnswer> {
    const { attempt, query } = body;
    return this.commands.execute(new FinishSso({ attempt, query, origin }));
  }
}
