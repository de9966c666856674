import { Module, type DynamicModule, type Provider, type Type } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { CqrsModule } from '@nestjs/cqrs';
import { BlockSource } from './features/anchoring/block-source.ts';
import { Calendars } from './features/anchoring/calendars.ts';
import { anchoring } from './features/anchoring/feature.ts';
import { Database } from './platform/database/database.ts';
import { DiscoveryController } from './features/discovery/discovery.controller.ts';
import { envelopes } from './features/envelopes/feature.ts';
import { EventStore } from './platform/events/event-store.ts';
import { Projector } from './platform/events/projector.ts';
import { Gate } from './platform/http/gate.ts';
import { RateLimits } from './platform/http/rate-limits.ts';
import { Keyring } from './platform/keys/keyring.ts';
import { Secrets } from './platform/keys/secrets.ts';
import { CodeMailer } from './platform/mail/code-mailer.ts';
import { Mailer } from './platform/mail/mailer.ts';
import { Turnstile } from './platform/mail/turnstile.ts';
import { mcp } from './features/mcp/feature.ts';
import { operations } from './features/operations/feature.ts';
import { Log } from './platform/observability/log.ts';
import { Metrics } from './platform/observability/metrics.ts';
import { passkeys } from './features/passkeys/feature.ts';
import { receipts } from './features/receipts/feature.ts';
import { requests } from './features/requests/feature.ts';
import { Authority } from './features/sealing/authority.ts';
import { sealing } from './features/sealing/feature.ts';
import { PlatformSeal } from './features/sealing/platform-seal.ts';
import { openTimestampAuthority, TimestampAuthority } from './features/sealing/timestamps.ts';
import { Settings } from './platform/settings/settings.ts';
import { Storage } from './storage.ts';
import { transparency } from './features/transparency/feature.ts';

const FEATURES = [
  envelopes,
  sealing,
  anchoring,
  passkeys,
  transparency,
  receipts,
  requests,
  mcp,
  operations,
];

@Module({})
export class AppModule {
  /** Whatever can fail on a wrong setting is made here, before Nest starts, so that the failure is one plain message. */
  static async create(
    settings: Settings,
    storage: Storage,
    mailer: Mailer,
    log: Log,
  ): Promise<DynamicModule> {
    const keyring = await Keyring.open(settings, storage.store);
    const authority = await Authority.open(settings, keyring.file);
    const metrics = new Metrics();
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
      {
        provide: TimestampAuthority,
        useValue: await openTimestampAuthority(settings, authority, metrics),
      },
      { provide: PlatformSeal, useValue: await PlatformSeal.open(settings, authority) },
      { provide: Calendars, useValue: new Calendars(settings, metrics, log) },
      { provide: BlockSource, useValue: new BlockSource(settings) },
      { provide: Turnstile, useValue: new Turnstile(settings) },
      { provide: Metrics, useValue: metrics },
    ];
    return {
      module: AppModule,
      imports: [CqrsModule.forRoot()],
      controllers: [
        ...FEATURES.flatMap<Type>(({ controllers }) => controllers),
        DiscoveryController,
      ],
      providers: [
        ...made,
        ...FEATURES.flatMap<Provider>(({ providers }) => providers),
        RateLimits,
        CodeMailer,
        { provide: APP_GUARD, useClass: Gate },
      ],
    };
  }
}
