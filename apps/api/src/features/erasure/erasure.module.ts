import { Module } from '@nestjs/common';
import { RequestsModule } from '../requests/index.ts';
import { SendersModule } from '../senders/index.ts';
import { ExpiryJob } from './expiry.job.ts';
import { Holdings } from './holdings.ts';
import { PersonErasure } from './person-erasure.ts';

/** Forgets a person, when the operator says so or their data has had its time. It has no route. */
@Module({
  imports: [RequestsModule, SendersModule],
  providers: [Holdings, PersonErasure, ExpiryJob],
})
export class ErasureModule {}
