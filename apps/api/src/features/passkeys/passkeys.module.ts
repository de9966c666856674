import { Module } from '@nestjs/common';
import { EnvelopesModule } from '../envelopes/index.ts';
import { AddSignerHandler } from './add-signer.command.ts';
import { EnrolPasskeyHandler } from './enrol-passkey.command.ts';
import { EnrolmentChallenges } from './enrolment-challenges.ts';
import { GetEnrolmentOptionsHandler } from './get-enrolment-options.query.ts';
import { PasskeysController } from './passkeys.controller.ts';
import { Passkeys } from './passkeys.ts';
import { RelyingParty } from './relying-party.ts';

/** Lets someone who has signed once prove their address with a passkey, instead of a code. */
@Module({
  imports: [EnvelopesModule],
  controllers: [PasskeysController],
  providers: [
    RelyingParty,
    Passkeys,
    EnrolmentChallenges,
    GetEnrolmentOptionsHandler,
    EnrolPasskeyHandler,
    AddSignerHandler,
  ],
  exports: [Passkeys],
})
export class PasskeysModule {}
