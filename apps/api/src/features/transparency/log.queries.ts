import { refuse } from '@freesign/domain';
import type {
  ConsistencyAnswer,
  EntryAnswer,
  LatestAnswer,
  LeavesAnswer,
} from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { LogReader, MAX_LEAVES, type EntryKey } from './log-reader.ts';

/** The newest signed tree head, and how many documents wait for the log. */
export class GetLatestHead extends Query<LatestAnswer> {}

@QueryHandler(GetLatestHead)
export class GetLatestHeadHandler implements IQueryHandler<GetLatestHead> {
  constructor(private readonly log: LogReader) {}

  execute(): Promise<LatestAnswer> {
    return this.log.latest();
  }
}

/** An entry, with its proof under the first head that covers it and has at least `treeSize`. */
export class GetLogEntry extends Query<EntryAnswer> {
  constructor(
    readonly by: EntryKey,
    readonly value: string | number,
    readonly treeSize?: number,
  ) {
    super();
  }
}

@QueryHandler(GetLogEntry)
export class GetLogEntryHandler implements IQueryHandler<GetLogEntry> {
  constructor(private readonly log: LogReader) {}

  async execute({ by, value, treeSize }: GetLogEntry): Promise<EntryAnswer> {
    const entry = await this.log.entry(by, value, treeSize);
    return entry ?? refuse('entry_not_found', 'The log has no such entry.');
  }
}

/** The proof that the log at size `from` is the start of the log at `to`, or at its newest. */
export class GetConsistencyProof extends Query<ConsistencyAnswer> {
  constructor(
    readonly from: number,
    readonly to?: number,
  ) {
    super();
  }
}

@QueryHandler(GetConsistencyProof)
export class GetConsistencyProofHandler implements IQueryHandler<GetConsistencyProof> {
  constructor(private readonly log: LogReader) {}

  execute({ from, to }: GetConsistencyProof): Promise<ConsistencyAnswer> {
    return this.log.consistency(from, to);
  }
}

/** A page of leaf hashes, from entry `start` on. */
export class ListLeaves extends Query<LeavesAnswer> {
  constructor(
    readonly start = 1,
    readonly count = MAX_LEAVES,
  ) {
    super();
  }
}

@QueryHandler(ListLeaves)
export class ListLeavesHandler implements IQueryHandler<ListLeaves> {
  constructor(private readonly log: LogReader) {}

  execute({ start, count }: ListLeaves): Promise<LeavesAnswer> {
    return this.log.leaves(start, count);
  }
}
