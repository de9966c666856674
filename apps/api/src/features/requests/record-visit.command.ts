import { knownRequest, type Origin } from '@freesign/domain';
import type { LinkAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { RequestViews } from './request-views.ts';
import { Requests, type Visitor } from './requests.ts';

interface Visit {
  type: 'recordOpening' | 'recordFetch';
  visitor: Visitor;
  /** Who the holder of the shared link says they are. It is no proof, and opens nothing. */
  position: number | undefined;
  origin: Origin;
}

/** A device says that it has opened the file, or has the finished one. */
export class RecordVisit extends Command<LinkAnswer> {
  constructor(readonly input: Visit) {
    super();
  }
}

@CommandHandler(RecordVisit)
export class RecordVisitHandler implements ICommandHandler<RecordVisit> {
  constructor(
    private readonly requests: Requests,
    private readonly views: RequestViews,
  ) {}

  async execute({ input }: RecordVisit): Promise<LinkAnswer> {
    const {
      type,
      visitor: { request, who },
      position,
      origin,
    } = input;
    const { state } = await this.requests.execute(request.id, origin, () => ({
      type,
      now: now(),
      by: who ?? position,
    }));
    return this.views.forVisitor({ request: knownRequest(state), who });
  }
}
