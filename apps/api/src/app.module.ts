import { Module, type DynamicModule, type Provider } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { CqrsModule } from '@nestjs/cqrs';
import { Database } from './database/database.ts';
import { CeremonyController } from './envelopes/ceremony.controller.ts';
import { Envelopes } from './envelopes/envelopes.ts';
import { FinalizeHandler } from './envelopes/finalize.ts';
import { BindSessionHandler, CreateEnvelopeHandler } from './envelopes/open-envelope.ts';
import { SendCodeHandler, VerifyCodeHandler } from './envelopes/prove-address.ts';
import { ReceiptDesk } from './envelopes/receipt-desk.ts';
import { RecordsController } from './envelopes/records.controller.ts';
import { Records } from './envelopes/records.ts';
import { Sessions } from './envelopes/sessions.ts';
import { SignHandler } from './envelopes/sign.ts';
import { EventStore } from './events/event-store.ts';
import { Projector } from './events/projector.ts';
import { Gate } from './http/gate.ts';
import { RateLimits } from './http/rate-limits.ts';
import { Keyring } from './keys/keyring.ts';
import { Secrets } from './keys/secrets.ts';
import { CodeMailer } from './mail/code-mailer.ts';
import { Mailer } from './mail/mailer.ts';
import { HealthController } from './operations/health.controller.ts';
import { Housekeeping } from './operations/housekeeping.ts';
import { Jobs } from './operations/jobs.ts';
import { Log } from './operations/log.ts';
import { Authority } from './sealing/authority.ts';
import { SealHandler } from './sealing/seal.ts';
import { SealingController } from './sealing/sealing.controller.ts';
import { builtInTimestamps, TimestampAuthority } from './sealing/timestamps.ts';
import { Settings } from './settings/settings.ts';
import { Storage } from './storage.ts';

const CONTROLLERS = [CeremonyController, RecordsController, SealingController, HealthController];

const HANDLERS = [
  CreateEnvelopeHandler,
  BindSessionHandler,
  SendCodeHandler,
  VerifyCodeHandler,
  SignHandler,
  SealHandler,
  FinalizeHandler,
];

const SERVICES = [Envelopes, Sessions, Records, ReceiptDesk, RateLimits, CodeMailer, Jobs, Housekeeping];

@Module({})
export class AppModule {
  /** Whatever can fail on a wrong setting is made here, before Nest starts, so that the failure is one plain message. */
  static async create(settings: Settings, storage: Storage, mailer: Mailer, log: Log): Promise<DynamicModule> {
    const keyring = await Keyring.open(settings, storage.store);
    const authority = Authority.builtIn(keyring.file);
    const made: Provider[] = [
      { provide: Settings, useValue: settings },
      { provide: Log, useValue: log },
      { provide: Storage, useValue: storage },
      { provide: Database, useValue: storage.database },
      { provide: EventStore, useValue: storage.store },
      { provide: Projector, useValue: storage.projector },
      { provide: Keyring, useValue: keyring },
      { provide: Secrets, useValue: keyring.secrets },
      { provide: Mailer, useValue: mailer },
      { provide: Authority, useValue: authority },
      { provide: TimestampAuthority, useValue: await builtInTimestamps(authority, settings.serviceName) },
    ];
    return {
      module: AppModule,
      imports: [CqrsModule.forRoot()],
      controllers: CONTROLLERS,
      providers: [...made, ...SERVICES, ...HANDLERS, { provide: APP_GUARD, useClass: Gate }],
    };
  }
}
