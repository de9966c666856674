import { Module, type DynamicModule } from '@nestjs/common';
import { AnchoringModule } from './features/anchoring/index.ts';
import { DiscoveryModule } from './features/discovery/index.ts';
import { EnvelopesModule } from './features/envelopes/index.ts';
import { ErasureModule } from './features/erasure/index.ts';
import { McpModule } from './features/mcp/index.ts';
import { OperationsModule } from './features/operations/index.ts';
import { PasskeysModule } from './features/passkeys/index.ts';
import { ReceiptsModule } from './features/receipts/index.ts';
import { RequestsModule } from './features/requests/index.ts';
import { SealingModule } from './features/sealing/index.ts';
import { SendersModule } from './features/senders/index.ts';
import { SigningModule } from './features/signing/index.ts';
import { SsoModule } from './features/sso/index.ts';
import { TransparencyModule } from './features/transparency/index.ts';
import { TrustModule } from './features/trust/index.ts';
import { UploadsModule } from './features/uploads/index.ts';
import { WebhooksModule } from './features/webhooks/index.ts';
import { WitnessingModule } from './features/witnessing/index.ts';
import { PlatformModule, type Platform } from './platform/platform.module.ts';

@Module({
  imports: [
    EnvelopesModule,
    SigningModule,
    SealingModule,
    AnchoringModule,
    PasskeysModule,
    TransparencyModule,
    WitnessingModule,
    SendersModule,
    SsoModule,
    UploadsModule,
    RequestsModule,
    WebhooksModule,
    ReceiptsModule,
    ErasureModule,
    TrustModule,
    McpModule,
    OperationsModule,
    DiscoveryModule,
  ],
})
export class AppModule {
  static on(platform: Platform): DynamicModule {
    return { module: AppModule, imports: [PlatformModule.forRoot(platform)] };
  }
}
