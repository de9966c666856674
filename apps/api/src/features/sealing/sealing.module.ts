import { Module } from '@nestjs/common';
import { EventStore } from '../../platform/events/event-store.ts';
import { Keyring } from '../../platform/keyring/keyring.ts';
import { Log } from '../../platform/observability/log.ts';
import { Metrics } from '../../platform/observability/metrics.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { AnchoringModule } from '../anchoring/index.ts';
import { EnvelopesModule } from '../envelopes/index.ts';
import { RequestsModule } from '../requests/index.ts';
import { UploadsModule } from '../uploads/index.ts';
import { AuthorityController } from './authority.controller.ts';
import { Authority } from './authority.ts';
import { CertifiedTurns } from './certified-turns.ts';
import { EnsureCanSealHandler } from './ensure-can-seal.handler.ts';
import { ExpiryWatch } from './expiry-watch.ts';
import { GetValidationDataHandler } from './get-validation-data.query.ts';
import { PlatformSeal } from './platform-seal.ts';
import { PublishedAuthorities } from './published-authorities.ts';
import { SealDocumentHandler } from './seal.command.ts';
import { Sealer } from './sealer.ts';
import { SealingController } from './sealing.controller.ts';
import { StampHashHandler } from './stamp-hash.command.ts';
import { TimestampsController } from './timestamps.controller.ts';
import { openTimestampAuthority, TimestampAuthority } from './timestamps.ts';

/** Makes the CMS signature that goes into a PDF, and publishes the CA behind it. */
@Module({
  imports: [EnvelopesModule, AnchoringModule, RequestsModule, UploadsModule],
  controllers: [SealingController, AuthorityController, TimestampsController],
  providers: [
    {
      provide: Authority,
      inject: [Settings, Keyring],
      useFactory: (settings: Settings, keyring: Keyring) => Authority.open(settings, keyring.file),
    },
    {
      provide: PublishedAuthorities,
      inject: [Settings, Keyring, EventStore, Authority],
      useFactory: PublishedAuthorities.open,
    },
    {
      provide: TimestampAuthority,
      inject: [Settings, Authority, Metrics, Log],
      useFactory: openTimestampAuthority,
    },
    {
      provide: PlatformSeal,
      inject: [Settings, Authority],
      useFactory: (settings: Settings, authority: Authority) =>
        PlatformSeal.open(settings, authority),
    },
    CertifiedTurns,
    EnsureCanSealHandler,
    ExpiryWatch,
    Sealer,
    SealDocumentHandler,
    GetValidationDataHandler,
    StampHashHandler,
  ],
  exports: [PlatformSeal],
})
export class SealingModule {}
