import { Module } from '@nestjs/common';
import { SendersModule } from '../senders/index.ts';
import { Attempts } from './attempts.ts';
import { BeginSsoHandler } from './begin-sso.command.ts';
import { FinishSsoHandler } from './finish-sso.command.ts';
import { IdentityProvider } from './identity-provider.ts';
import { SsoController } from './sso.controller.ts';

/** Single sign-on: a sender's address is proved by their organization's provider. */
@Module({
  imports: [SendersModule],
  controllers: [SsoController],
  providers: [Attempts, IdentityProvider, BeginSsoHandler, FinishSsoHandler],
  exports: [IdentityProvider],
})
export class SsoModule {}
