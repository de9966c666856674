import { Module, type DynamicModule, type Provider } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { CqrsModule } from '@nestjs/cqrs';
import { AnchorJob } from './anchoring/anchor-job.ts';
import { AnchoringController } from './anchoring/anchoring.controller.ts';
import { BlockSource } from './anchoring/block-source.ts';
import { Calendars } from './anchoring/calendars.ts';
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
import { DiscoveryController } from './discovery/discovery.controller.ts';
import { EventStore } from './events/event-store.ts';
import { Projector } from './events/projector.ts';
import { Gate } from './http/gate.ts';
import { RateLimits } from './http/rate-limits.ts';
import { Keyring } from './keys/keyring.ts';
import { Secrets } from './keys/secrets.ts';
import { CodeMailer } from './mail/code-mailer.ts';
import { Mailer } from './mail/mailer.ts';
import { Turnstile } from './mail/turnstile.ts';
import { McpController } from './mcp/mcp.controller.ts';
import { Tools } from './mcp/tools.ts';
import { HealthController } from './operations/health.controller.ts';
import { Housekeeping } from './operations/housekeeping.ts';
import { Jobs } from './operations/jobs.ts';
import { Log } from './operations/log.ts';
import { Metrics } from './operations/metrics.ts';
import { AddSignerHandler, Enrolments, EnrolPasskeyHandler } from './passkeys/passkey-commands.ts';
import { PasskeysController } from './passkeys/passkeys.controller.ts';
import { Passkeys } from './passkeys/passkeys.ts';
import { Downloads } from './receipts/downloads.ts';
import { Lookup } from './receipts/lookup.ts';
import { Proofs } from './receipts/proofs.ts';
import { ReceiptsController } from './receipts/receipts.controller.ts';
import { Authority } from './sealing/authority.ts';
import { PlatformSeal } from './sealing/platform-seal.ts';
import { SealHandler } from './sealing/seal.ts';
import { SealingController } from './sealing/sealing.controller.ts';
import { openTimestampAuthority, TimestampAuthority } from './sealing/timestamps.ts';
import { Settings } from './settings/settings.ts';
import { Storage } from './storage.ts';
import { LogReader } from './transparency/log-reader.ts';
import { LogWriter } from './transparency/log-writer.ts';
import { TransparencyController } from './transparency/transparency.controller.ts';

const CONTROLLERS = [
  CeremonyController,
  RecordsController,
  SealingController,
  AnchoringController,
  PasskeysController,
  TransparencyController,
  ReceiptsController,
  McpController,
  DiscoveryController,
  HealthController,
];

const HANDLERS = [
  CreateEnvelopeHandler,
  BindSessionHandler,
  SendCodeHandler,
  VerifyCodeHandler,
  SignHandler,
  SealHandler,
  FinalizeHandler,
  AddSignerHandler,
  EnrolPasskeyHandler,
];

const SERVICES = [
  Envelopes,
  Sessions,
  Records,
  ReceiptDesk,
  RateLimits,
  CodeMailer,
  Jobs,
  Housekeeping,
  AnchorJob,
  Passkeys,
  Enrolments,
  LogReader,
  LogWriter,
  Proofs,
  Lookup,
  Downloads,
  Tools,
];

@Module({})
export class AppModule {
  /** Whatever can fail on a wrong setting is made here, before Nest starts, so that the failure is one plain message. */
  static async create(settings: Settings, storage: Storage, mailer: Mailer, log: Log): Promise<DynamicModule> {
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
      { provide: TimestampAuthority, useValue: await openTimestampAuthority(settings, authority, metrics) },
      { provide: PlatformSeal, useValue: await PlatformSeal.open(settings, authority) },
      { provide: Calendars, useValue: new Calendars(settings, metrics, log) },
      { provide: BlockSource, useValue: new BlockSource(settings) },
      { provide: Turnstile, useValue: new Turnstile(settings) },
      { provide: Metrics, useValue: metrics },
    ];
    return {
      module: AppModule,
      imports: [CqrsModule.forRoot()],
      controllers: CONTROLLERS,
      providers: [...made, ...SERVICES, ...HANDLERS, { provide: APP_GUARD, useClass: Gate }],
    };
  }
}
