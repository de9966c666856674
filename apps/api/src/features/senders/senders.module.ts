import { Module } from '@nestjs/common';
import { AllowedSenders } from './allowed-senders.ts';
import { CreateApiKeyHandler, EndApiKeyHandler } from './api-key.commands.ts';
import { ApiKeysController } from './api-keys.controller.ts';
import { ApiKeys } from './api-keys.ts';
import { GetKeyOwnerHandler } from './get-key-owner.handler.ts';
import { ListApiKeysHandler } from './list-api-keys.query.ts';
import { LogOutHandler } from './log-out.command.ts';
import { SendSenderCodeHandler } from './send-sender-code.command.ts';
import { SenderLogins } from './sender-logins.ts';
import { SenderLogouts } from './sender-logouts.ts';
import { SendersController } from './senders.controller.ts';
import { Senders } from './senders.ts';
import { VerifySenderCodeHandler } from './verify-sender-code.command.ts';

/** How a sender proves their address, and is recognized afterwards. */
@Module({
  controllers: [SendersController, ApiKeysController],
  providers: [
    AllowedSenders,
    ApiKeys,
    Senders,
    SenderLogins,
    SenderLogouts,
    CreateApiKeyHandler,
    EndApiKeyHandler,
    GetKeyOwnerHandler,
    ListApiKeysHandler,
    LogOutHandler,
    SendSenderCodeHandler,
    VerifySenderCodeHandler,
  ],
  exports: [AllowedSenders, ApiKeys, Senders, SenderLogins, SenderLogouts],
})
export class SendersModule {}
