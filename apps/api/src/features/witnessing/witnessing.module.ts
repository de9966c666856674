import { Module } from '@nestjs/common';
import { TransparencyModule } from '../transparency/index.ts';
import { CheckpointController } from './checkpoint.controller.ts';
import {
  GetCheckpointHandler,
  GetCheckpointProofHandler,
  ListWitnessesHandler,
} from './checkpoint.queries.ts';
import { Checkpoints } from './checkpoints.ts';
import { Cosignatures } from './cosignatures.ts';
import { Origins } from './origins.ts';
import { Submitter } from './submitter.ts';
import { WitnessMetrics } from './witness-metrics.ts';
import { WitnessSettings } from './witness-settings.ts';
import { WitnessJob } from './witness.job.ts';

/** The log's checkpoints, and the witnesses that cosign them. */
@Module({
  imports: [TransparencyModule],
  controllers: [CheckpointController],
  providers: [
    WitnessSettings,
    Origins,
    Cosignatures,
    Checkpoints,
    Submitter,
    WitnessMetrics,
    WitnessJob,
    GetCheckpointHandler,
    GetCheckpointProofHandler,
    ListWitnessesHandler,
  ],
  exports: [Checkpoints],
})
export class WitnessingModule {}
