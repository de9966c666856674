import { Module } from '@nestjs/common';
import { AllowedSenders } from './allowed-senders.ts';
import { LogOutHandler } from './log-out.command.ts';
import { SendSenderCodeHandler } from './send-sender-code.command.ts';
import { SenderLogins } from './sender-logins.ts';
import { SenderLogouts } from './sender-logouts.ts';
import { SendersController } from './senders.controller.ts';
import { Senders } from './senders.ts';
import { VerifySenderCodeHandler } from './verify-sender-code.command.ts';

/** How a sender proves their address, and is recognized afterwards. */
@Module({
  controllers: [SendersController],
  providers: [
    AllowedSenders,
    Senders,
    SenderLogins,
    SenderLogouts,
    LogOutHandler,
    SendSenderCodeHandler,
    VerifySenderCodeHandler,
  ],
  exports: [Senders, SenderLogins, SenderLogouts],
})
export class SendersModule {}
