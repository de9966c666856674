import { Controller, Get, Req } from '@nestjs/common';
import type { Request } from 'express';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { isForwarded } from '../../platform/http/forwarded.ts';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { connectionAnswer, deploymentIdOf, type ConnectionAnswer } from './connection.ts';

/** Lets an operator, and `freesign doctor`, see what the proxy makes of a request. */
@Controller('api')
export class ConnectionController {
  constructor(
    private readonly settings: Settings,
    private readonly secrets: Secrets,
  ) {}

  @Get('connection')
  @Operation({
    summary: 'How the server sees the caller, for checking a proxy',
    answer: connectionAnswer,
  })
  @Limited(perMinute('connection'))
  describe(@CurrentCaller() caller: Caller, @Req() request: Request): ConnectionAnswer {
    const { publicUrl, isTrustedProxy } = this.settings;
    return {
      ip: caller.ip,
      country: caller.country,
      x_forwarded_for: caller.fingerprint.x_forwarded_for ?? null,
      true_client_ip: caller.fingerprint.true_client_ip ?? null,
      forwarded: isForwarded(request, publicUrl),
      trusted_proxy: isTrustedProxy(request.socket.remoteAddress ?? '', 0),
      public_url: publicUrl,
      deployment: deploymentIdOf(this.secrets),
    };
  }
}
