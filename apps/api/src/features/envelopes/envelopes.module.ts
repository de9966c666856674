import { Module } from '@nestjs/common';
import { BindSessionHandler } from './bind-session.command.ts';
import { CreateEnvelopeHandler } from './create-envelope.command.ts';
import { GetAuditHandler, GetEnvelopeHandler, GetReceiptsHandler } from './envelope.queries.ts';
import { EnvelopesController } from './envelopes.controller.ts';
import { Envelopes } from './envelopes.ts';
import { FindByHashHandler } from './find-by-hash.query.ts';
import { ReceiptIssuer } from './receipt-issuer.ts';
import { RecordsController } from './records.controller.ts';
import { SendCodeHandler } from './send-code.command.ts';
import { Sessions } from './sessions.ts';
import { VerifyCodeHandler } from './verify-code.command.ts';

/** An envelope is one browser's ceremony: its stream, its session, its codes and its records. */
@Module({
  controllers: [EnvelopesController, RecordsController],
  providers: [
    Envelopes,
    Sessions,
    ReceiptIssuer,
    CreateEnvelopeHandler,
    BindSessionHandler,
    SendCodeHandler,
    VerifyCodeHandler,
    GetEnvelopeHandler,
    GetReceiptsHandler,
    GetAuditHandler,
    FindByHashHandler,
  ],
  exports: [Envelopes, Sessions, ReceiptIssuer],
})
export class EnvelopesModule {}
