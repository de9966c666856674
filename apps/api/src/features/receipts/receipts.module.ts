import { Module } from '@nestjs/common';
import { EnvelopesModule } from '../envelopes/index.ts';
import { RequestsModule } from '../requests/index.ts';
import { SendersModule } from '../senders/index.ts';
import { TransparencyModule } from '../transparency/index.ts';
import { WitnessingModule } from '../witnessing/index.ts';
import { CodeRecords } from './code-records.ts';
import { Completions } from './completions.ts';
import { DownloadsController } from './downloads.controller.ts';
import { Downloads } from './downloads.ts';
import { FindByCodeHandler } from './find-by-code.query.ts';
import { FindByFileHandler } from './find-by-file.query.ts';
import { GetBundleHandler, GetReceiptHandler } from './get-download.query.ts';
import { LookupController } from './lookup.controller.ts';
import { Proofs } from './proofs.ts';

/** Hands out receipts and proof bundles, and finds the record behind a code or a file. */
@Module({
  imports: [EnvelopesModule, TransparencyModule, WitnessingModule, SendersModule, RequestsModule],
  controllers: [LookupController, DownloadsController],
  providers: [
    CodeRecords,
    Completions,
    Downloads,
    Proofs,
    FindByCodeHandler,
    FindByFileHandler,
    GetBundleHandler,
    GetReceiptHandler,
  ],
})
export class ReceiptsModule {}
