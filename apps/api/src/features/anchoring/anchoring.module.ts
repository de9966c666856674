import { Module } from '@nestjs/common';
import { EnvelopesModule } from '../envelopes/index.ts';
import { AnchorJob } from './anchor-job.ts';
import { AnchorUpgrader } from './anchor-upgrader.ts';
import { AnchoringController } from './anchoring.controller.ts';
import { BlockSource } from './block-source.ts';
import { Calendars } from './calendars.ts';
import { GetAnchorProofHandler } from './get-anchor-proof.query.ts';
import { GetBlockHeaderHandler } from './get-block-header.query.ts';
import { LateAnswers } from './late-answers.ts';

/** Anchors each seal's digest in Bitcoin, through OpenTimestamps. */
@Module({
  imports: [EnvelopesModule],
  controllers: [AnchoringController],
  providers: [
    Calendars,
    BlockSource,
    AnchorUpgrader,
    AnchorJob,
    LateAnswers,
    GetAnchorProofHandler,
    GetBlockHeaderHandler,
  ],
  exports: [Calendars, LateAnswers],
})
export class AnchoringModule {}
