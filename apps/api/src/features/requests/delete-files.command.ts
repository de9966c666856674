import type { RequestAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { ChoresJob } from './chores.job.ts';
import { SenderActions, type SenderAction } from './sender-actions.ts';

/** Deletes the encrypted parts of a request that has ended. Its receipts and bundles stay. */
export class DeleteFiles extends Command<RequestAnswer> {
  constructor(readonly input: SenderAction) {
    super();
  }
}

@CommandHandler(DeleteFiles)
export class DeleteFilesHandler implements ICommandHandler<DeleteFiles> {
  constructor(
    private readonly actions: SenderActions,
    private readonly chores: ChoresJob,
  ) {}

  async execute({ input }: DeleteFiles): Promise<RequestAnswer> {
    const answer = await this.actions.execute(input, [], () => ({
      type: 'deleteFiles',
      now: now(),
    }));
    // At once, since the sender may want the room. After a crash the job does it.
    await this.chores.doChores(input.requestId);
    return answer;
  }
}
