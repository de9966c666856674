import { Module } from '@nestjs/common';
import { EnvelopesModule } from '../envelopes/index.ts';
import { PasskeysModule } from '../passkeys/index.ts';
import { RequestsModule } from '../requests/index.ts';
import { SealingModule } from '../sealing/index.ts';
import { SsoModule } from '../sso/index.ts';
import { UploadsModule } from '../uploads/index.ts';
import { SigningAnswers } from './answers.ts';
import { FinalizeHandler } from './finalize.command.ts';
import { SignHandler } from './sign.command.ts';
import { SigningController } from './signing.controller.ts';
import { GetConsentHandler, GetFinalAnswerHandler } from './signing.queries.ts';

/** The steps of a ceremony that draw on several features: consent, signing and finalizing. */
@Module({
  imports: [
    SsoModule,
    UploadsModule,
    EnvelopesModule,
    PasskeysModule,
    SealingModule,
    RequestsModule,
  ],
  controllers: [SigningController],
  providers: [
    SigningAnswers,
    SignHandler,
    FinalizeHandler,
    GetConsentHandler,
    GetFinalAnswerHandler,
  ],
})
export class SigningModule {}
