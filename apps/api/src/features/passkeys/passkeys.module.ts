import { Module } from '@nestjs/common';
import { EnvelopesModule } from '../envelopes/index.ts';
import { SendersModule } from '../senders/index.ts';
import { AddSignerHandler } from './add-signer.command.ts';
import { EnrolPasskeyHandler } from './enrol-passkey.command.ts';
import { EnrolmentChallenges } from './enrolment-challenges.ts';
import { GetEnrolmentOptionsHandler } from './get-enrolment-options.query.ts';
import { ListPasskeysHandler } from './list-passkeys.query.ts';
import { OwnPasskeysController } from './own-passkeys.controller.ts';
import { SendOwnerCodeHandler, VerifyOwnerCodeHandler } from './owner-code.commands.ts';
import { PasskeyOwners } from './passkey-owners.ts';
import { PasskeysController } from './passkeys.controller.ts';
import { Passkeys } from './passkeys.ts';
import { RelyingParty } from './relying-party.ts';
import { RemovePasskeyHandler } from './remove-passkey.command.ts';

/** Lets someone who has signed once prove their address with a passkey, instead of a code. */
@Module({
  imports: [EnvelopesModule, SendersModule],
  controllers: [PasskeysController, OwnPasskeysController],
  providers: [
    RelyingParty,
    Passkeys,
    EnrolmentChallenges,
    GetEnrolmentOptionsHandler,
    EnrolPasskeyHandler,
    AddSignerHandler,
    PasskeyOwners,
    SendOwnerCodeHandler,
    VerifyOwnerCodeHandler,
    ListPasskeysHandler,
    RemovePasskeyHandler,
  ],
  exports: [Passkeys],
})
export class PasskeysModule {}
