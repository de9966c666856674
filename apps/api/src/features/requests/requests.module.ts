import { Module } from '@nestjs/common';
import { EnvelopesModule } from '../envelopes/index.ts';
import { SendersModule } from '../senders/index.ts';
import { BeginTurnHandler } from './begin-turn.command.ts';
import { CancelRequestHandler } from './cancel-request.command.ts';
import { CorrectAddressHandler } from './correct-address.command.ts';
import { CreateRequestHandler } from './create-request.command.ts';
import { DeclineTurnHandler } from './decline-turn.command.ts';
import { GetInvitationHandler } from './get-invitation.query.ts';
import { GetRequestAuditHandler } from './get-request-audit.query.ts';
import { GetRequestStatusHandler } from './get-request-status.query.ts';
import { GetRequestHandler } from './get-request.query.ts';
import { InvitationsController } from './invitations.controller.ts';
import { ListRequestsHandler } from './list-requests.query.ts';
import { MailJob } from './mail.job.ts';
import { MoveCodeHandler } from './move-code.command.ts';
import { MovedCodesController } from './moved-codes.controller.ts';
import { RedoTurnHandler } from './redo-turn.command.ts';
import { RemindRecipientHandler } from './remind-recipient.command.ts';
import { RequestMails } from './request-mails.ts';
import { RequestViews } from './request-views.ts';
import { RequestsController } from './requests.controller.ts';
import { Requests } from './requests.ts';
import { SenderActions } from './sender-actions.ts';
import { TurnsJob } from './turns.job.ts';
import { Turns } from './turns.ts';

const COMMANDS = [
  BeginTurnHandler,
  CancelRequestHandler,
  CorrectAddressHandler,
  CreateRequestHandler,
  DeclineTurnHandler,
  MoveCodeHandler,
  RedoTurnHandler,
  RemindRecipientHandler,
];

const QUERIES = [
  GetInvitationHandler,
  GetRequestAuditHandler,
  GetRequestHandler,
  GetRequestStatusHandler,
  ListRequestsHandler,
];

/** A sender asks people to sign, and each of them takes a turn in an envelope of their own. */
@Module({
  imports: [EnvelopesModule, SendersModule],
  controllers: [RequestsController, InvitationsController, MovedCodesController],
  providers: [
    Requests,
    RequestMails,
    RequestViews,
    SenderActions,
    Turns,
    MailJob,
    TurnsJob,
    ...COMMANDS,
    ...QUERIES,
  ],
  exports: [Requests, Turns],
})
export class RequestsModule {}
