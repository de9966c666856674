import {
  checkpointProofSchema,
  witnessesAnswer,
  type CheckpointProof,
  type WitnessesAnswer,
} from '@freesign/evidence';
import { Controller, Get, Header, Param } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { EntryPath } from '../transparency/index.ts';
import { GetCheckpoint, GetCheckpointProof, ListWitnesses } from './checkpoint.queries.ts';

const TEXT = 'text/plain; charset=utf-8';

/** The log in the form that witnesses and their tools read. */
@Controller()
export class CheckpointController {
  constructor(private readonly queries: QueryBus) {}

  @Get('checkpoint')
  @Operation({
    summary: "The log's C2SP checkpoint, with the witnesses' cosignatures",
    answer: 'text/plain',
  })
  @Header('content-type', TEXT)
  @Limited(perMinute('checkpoint', 120))
  checkpoint(): Promise<string> {
    return this.queries.execute(new GetCheckpoint());
  }

  @Get('checkpoint.vkey')
  @Operation({
    summary: "The verifier key of the log's checkpoints. Its name is the log's origin",
    answer: 'text/plain',
  })
  @Header('content-type', TEXT)
  @Limited(perMinute('checkpoint-key'))
  async verifierKey(): Promise<string> {
    const { log_keys } = await this.witnesses();
    return `${log_keys.at(-1)}\n`;
  }

  @Get('api/transparency/witnesses')
  @Operation({
    summary: "The witnesses that are asked to cosign the log's checkpoints",
    answer: witnessesAnswer,
  })
  @Limited(perMinute('witnesses'))
  witnesses(): Promise<WitnessesAnswer> {
    return this.queries.execute(new ListWitnesses());
  }

  @Get('api/transparency/entry/:id/checkpoint')
  @Operation({
    summary: 'A cosigned checkpoint that holds an entry, with the proof, as a bundle carries it',
    answer: checkpointProofSchema,
    errors: ['checkpoint_not_found'],
  })
  @Limited(perMinute('entry-checkpoint'))
  proof(@Param() path: EntryPath): Promise<CheckpointProof> {
    return this.queries.execute(new GetCheckpointProof(path.id));
  }
}
