import { Module } from '@nestjs/common';
import { Settings } from '../../platform/settings/settings.ts';
import { ListStore } from './list-store.ts';
import { TrustController } from './trust.controller.ts';
import { UpdateJob } from './update-job.ts';

/** Whom the verifier page knows besides this service: the EU's lists, and the operator's CAs. */
@Module({
  controllers: [TrustController],
  providers: [
    UpdateJob,
    {
      provide: ListStore,
      inject: [Settings],
      useFactory: (settings: Settings) => new ListStore(settings),
    },
  ],
})
export class TrustModule {}
