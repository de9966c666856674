import { Global, Module, type DynamicModule, type Provider } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE } from '@nestjs/core';
import { CqrsModule } from '@nestjs/cqrs';
import { Database } from './database/database.ts';
import { Erasures } from './events/erasures.ts';
import { EventStore } from './events/event-store.ts';
import { Projector } from './events/projector.ts';
import { CallerGuard } from './http/caller.ts';
import { ErrorFilter } from './http/errors.ts';
import { LimitGuard } from './http/limit.guard.ts';
import { RateLimits } from './http/rate-limits.ts';
import { UrlGuard } from './http/url.guard.ts';
import { DtoPipe } from './http/validation.pipe.ts';
import { Jobs } from './jobs/jobs.ts';
import { DataKeys } from './events/data-keys.ts';
import { Keyring } from './keyring/keyring.ts';
import { Secrets } from './keys/secrets.ts';
import { CodeMailer } from './mail/code-mailer.ts';
import { MailQuotas } from './mail/mail-quotas.ts';
import { Mailer } from './mail/mailer.ts';
import { Turnstile } from './mail/turnstile.ts';
import { Log } from './observability/log.ts';
import { Metrics } from './observability/metrics.ts';
import { Settings } from './settings/settings.ts';
import { Storage } from './storage.ts';

/** What the server opens before Nest starts, and closes after it. */
export interface Platform {
  settings: Settings;
  log: Log;
  metrics: Metrics;
  storage: Storage;
  keyring: Keyring;
  mailer: Mailer;
}

/** What every request passes, in this order. A route's own guards follow these three. */
const REQUEST_PIPELINE: Provider[] = [
  { provide: APP_GUARD, useClass: CallerGuard },
  { provide: APP_GUARD, useClass: UrlGuard },
  { provide: APP_GUARD, useClass: LimitGuard },
  { provide: APP_PIPE, useClass: DtoPipe },
  { provide: APP_FILTER, useClass: ErrorFilter },
];

/** The services that any feature may inject. */
@Global()
@Module({})
export class PlatformModule {
  static forRoot({ settings, log, metrics, storage, keyring, mailer }: Platform): DynamicModule {
    const services: Provider[] = [
      { provide: Settings, useValue: settings },
      { provide: Log, useValue: log },
      { provide: Metrics, useValue: metrics },
      { provide: Storage, useValue: storage },
      { provide: Database, useValue: storage.database },
      { provide: EventStore, useValue: storage.store },
      { provide: DataKeys, useValue: storage.dataKeys },
      { provide: Erasures, useValue: storage.erasures },
      { provide: Projector, useValue: storage.projector },
      { provide: Keyring, useValue: keyring },
      { provide: Secrets, useValue: keyring.secrets },
      { provide: Mailer, useValue: mailer },
      Jobs,
      RateLimits,
      Turnstile,
      MailQuotas,
      CodeMailer,
    ];
    return {
      module: PlatformModule,
      imports: [CqrsModule.forRoot()],
      providers: [...services, ...REQUEST_PIPELINE],
      exports: services,
    };
  }
}
