import { Module, type OnApplicationBootstrap } from '@nestjs/common';
import { Database } from '../../platform/database/database.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { LogReader } from './log-reader.ts';
import { LogWriter } from './log-writer.ts';
import { BacklogRow } from './log.entities.ts';
import {
  GetConsistencyProofHandler,
  GetLatestHeadHandler,
  GetLogEntryHandler,
  ListLeavesHandler,
} from './log.queries.ts';
import { PublicKeysController } from './public-keys.controller.ts';
import { TransparencyController } from './transparency.controller.ts';

/** The public log of finalized documents, and the keys that it and the receipts are signed with. */
@Module({
  controllers: [TransparencyController, PublicKeysController],
  providers: [
    LogReader,
    LogWriter,
    GetLatestHeadHandler,
    GetLogEntryHandler,
    GetConsistencyProofHandler,
    ListLeavesHandler,
  ],
  exports: [LogReader, LogWriter],
})
export class TransparencyModule implements OnApplicationBootstrap {
  constructor(
    private readonly jobs: Jobs,
    private readonly metrics: Metrics,
    private readonly database: Database,
    private readonly writer: LogWriter,
  ) {}

  onApplicationBootstrap(): void {
    this.jobs.every('log', 250, () => this.writer.catchUp());
    this.metrics.gauge('log_backlog', 'Finalized documents that are not in the log yet.', () =>
      this.database.repository(BacklogRow).count(),
    );
  }
}
