import {
  consistencyAnswer,
  entryAnswer,
  latestAnswer,
  leavesAnswer,
  type ConsistencyAnswer,
  type EntryAnswer,
  type LatestAnswer,
  type LeavesAnswer,
} from '@freesign/evidence';
import { Controller, Get, Param, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { MAX_LEAVES } from './log-reader.ts';
import { GetConsistencyProof, GetLatestHead, GetLogEntry, ListLeaves } from './log.queries.ts';
import {
  ConsistencyQuery,
  EntryPath,
  EntryQuery,
  HashPath,
  LeavesQuery,
} from './transparency.dto.ts';

/** The log, for anyone who wants to check it. */
@Controller()
export class TransparencyController {
  constructor(private readonly queries: QueryBus) {}

  @Get('api/transparency/latest')
  @Operation({ summary: "The log's newest signed tree head", answer: latestAnswer })
  @Limited(perMinute('latest'))
  latest(): Promise<LatestAnswer> {
    return this.queries.execute(new GetLatestHead());
  }

  @Get('api/transparency/entry/:id')
  @Operation({
    summary:
      "An entry's leaf and proof, under the first head that covers it " +
      'or the first of at least tree_size. Entries count from 1',
    answer: entryAnswer,
    errors: ['entry_not_found'],
  })
  @Limited(perMinute('entry'))
  entry(@Param() path: EntryPath, @Query() query: EntryQuery): Promise<EntryAnswer> {
    return this.queries.execute(new GetLogEntry('id', path.id, query.tree_size));
  }

  @Get('api/transparency/hash/:hash')
  @Operation({
    summary: "The earliest entry for a signed PDF's SHA-256, with its verification code",
    answer: entryAnswer,
    errors: ['entry_not_found'],
  })
  @Limited(perMinute('hash'))
  byHash(@Param() path: HashPath, @Query() query: EntryQuery): Promise<EntryAnswer> {
    return this.queries.execute(new GetLogEntry('hash', path.hash, query.tree_size));
  }

  @Get('api/transparency/consistency')
  @Operation({
    summary:
      "RFC 6962's proof that the log at one size is the start of the log at another, " +
      'by default the newest',
    answer: consistencyAnswer,
    errors: ['invalid_tree_size'],
  })
  @Limited(perMinute('consistency'))
  consistency(@Query() query: ConsistencyQuery): Promise<ConsistencyAnswer> {
    return this.queries.execute(new GetConsistencyProof(query.from, query.to));
  }

  @Get('api/transparency/leaves')
  @Operation({
    summary: `Up to ${MAX_LEAVES} leaf hashes, from an entry on`,
    answer: leavesAnswer,
    errors: ['invalid_range'],
  })
  @Limited(perMinute('leaves'))
  leaves(@Query() query: LeavesQuery): Promise<LeavesAnswer> {
    return this.queries.execute(new ListLeaves(query.start, query.count));
  }
}
