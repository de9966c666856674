import { CeremonyController } from './ceremony.controller.ts';
import { Envelopes } from './envelopes.ts';
import { FinalizeHandler } from './finalize.ts';
import { BindSessionHandler, CreateEnvelopeHandler } from './open-envelope.ts';
import { SendCodeHandler, VerifyCodeHandler } from './prove-address.ts';
import { ReceiptIssuer } from './receipt-issuer.ts';
import { RecordsController } from './records.controller.ts';
import { Records } from './records.ts';
import { Sessions } from './sessions.ts';
import { SignHandler } from './sign.ts';

export const envelopes = {
  controllers: [CeremonyController, RecordsController],
  providers: [
    Envelopes,
    Sessions,
    Records,
    ReceiptIssuer,
    CreateEnvelopeHandler,
    BindSessionHandler,
    SendCodeHandler,
    VerifyCodeHandler,
    SignHandler,
    FinalizeHandler,
  ],
};
