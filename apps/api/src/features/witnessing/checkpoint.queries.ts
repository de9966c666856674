import { refuse } from '@freesign/domain';
import type { CheckpointProof, WitnessesAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { Checkpoints } from './checkpoints.ts';
import { Origins } from './origins.ts';
import { WitnessSettings } from './witness-settings.ts';

/** The log's checkpoint, as a note with its cosignatures. */
export class GetCheckpoint extends Query<string> {}

@QueryHandler(GetCheckpoint)
export class GetCheckpointHandler implements IQueryHandler<GetCheckpoint> {
  constructor(private readonly checkpoints: Checkpoints) {}

  execute(): Promise<string> {
    return this.checkpoints.newest();
  }
}

/** A cosigned checkpoint that holds an entry, with the proof. */
export class GetCheckpointProof extends Query<CheckpointProof> {
  constructor(readonly entryId: number) {
    super();
  }
}

@QueryHandler(GetCheckpointProof)
export class GetCheckpointProofHandler implements IQueryHandler<GetCheckpointProof> {
  constructor(private readonly checkpoints: Checkpoints) {}

  async execute({ entryId }: GetCheckpointProof): Promise<CheckpointProof> {
    const proof = await this.checkpoints.proofOf(entryId);
    if (proof) return proof;
    refuse('checkpoint_not_found', 'No witness has cosigned a checkpoint with this entry so far.');
  }
}

/** The witnesses' verifier keys, and the log's own. */
export class ListWitnesses extends Query<WitnessesAnswer> {}

@QueryHandler(ListWitnesses)
export class ListWitnessesHandler implements IQueryHandler<ListWitnesses> {
  constructor(
    private readonly settings: WitnessSettings,
    private readonly origins: Origins,
  ) {}

  async execute(): Promise<WitnessesAnswer> {
    const { origins } = await this.origins.state();
    return {
      witnesses: this.settings.witnesses.map(({ key }) => ({ name: key.name, key: key.vkey })),
      log_keys: origins.map(({ log_key }) => log_key),
    };
  }
}
