import { Module } from '@nestjs/common';
import { EnvelopesModule } from '../envelopes/index.ts';
import { PasskeysModule } from '../passkeys/index.ts';
import { SendersModule } from '../senders/index.ts';
import { UploadsModule } from '../uploads/index.ts';
import { BeginPartUploadHandler } from './begin-part-upload.command.ts';
import { BeginTurnHandler } from './begin-turn.command.ts';
import { BeginVisitHandler } from './begin-visit.command.ts';
import { CancelRequestHandler } from './cancel-request.command.ts';
import { ChoresJob } from './chores.job.ts';
import { CorrectAddressHandler } from './correct-address.command.ts';
import { CreateRequestHandler } from './create-request.command.ts';
import { DeclineTurnHandler } from './decline-turn.command.ts';
import { DeleteFilesHandler } from './delete-files.command.ts';
import { GetLimitsHandler } from './get-limits.query.ts';
import { GetInvitationHandler } from './get-invitation.query.ts';
import { GetPersonalTokenHandler } from './get-personal-token.query.ts';
import { GetInviterHandler } from './get-inviter.handler.ts';
import { GetRequestAuditHandler } from './get-request-audit.query.ts';
import { GetRequestStatusHandler } from './get-request-status.query.ts';
import { GetRequestHandler } from './get-request.query.ts';
import { HoldTurnHandler } from './hold-turn.command.ts';
import { InvitationsController } from './invitations.controller.ts';
import { JudgeAsSenderHandler, JudgeAsSignerHandler } from './judge-file.commands.ts';
import { LimitsController } from './limits.controller.ts';
import { GetLinkHandler, GetPartHandler } from './link.queries.ts';
import { LinksController } from './links.controller.ts';
import { ListRequestsHandler } from './list-requests.query.ts';
import { LostListings } from './lost-listings.ts';
import { MailJob } from './mail.job.ts';
import { MoveCodeHandler } from './move-code.command.ts';
import { MovedCodesController } from './moved-codes.controller.ts';
import { ProvenRecipients } from './proven-recipients.ts';
import { RecordVisitHandler } from './record-visit.command.ts';
import { RedoTurnHandler } from './redo-turn.command.ts';
import { RemindRecipientHandler } from './remind-recipient.command.ts';
import { RepeatedRequests } from './repeated-requests.ts';
import { ReplaceLinkHandler } from './replace-link.command.ts';
import { RequestErasure } from './request-erasure.ts';
import { RequestFilesController } from './request-files.controller.ts';
import { RequestMails } from './request-mails.ts';
import { RequestSearch } from './request-search.ts';
import { RequestViews } from './request-views.ts';
import { RequestsController } from './requests.controller.ts';
import { Requests } from './requests.ts';
import { SenderActions } from './sender-actions.ts';
import { StorePartHandler } from './store-part.command.ts';
import { TurnsController } from './turns.controller.ts';
import { TurnsJob } from './turns.job.ts';
import { Turns } from './turns.ts';

const COMMANDS = [
  BeginPartUploadHandler,
  BeginTurnHandler,
  BeginVisitHandler,
  CancelRequestHandler,
  CorrectAddressHandler,
  CreateRequestHandler,
  DeclineTurnHandler,
  DeleteFilesHandler,
  HoldTurnHandler,
  JudgeAsSenderHandler,
  JudgeAsSignerHandler,
  MoveCodeHandler,
  RecordVisitHandler,
  RedoTurnHandler,
  RemindRecipientHandler,
  ReplaceLinkHandler,
  StorePartHandler,
];

const QUERIES = [
  GetInvitationHandler,
  GetLimitsHandler,
  GetLinkHandler,
  GetPartHandler,
  GetPersonalTokenHandler,
  GetInviterHandler,
  GetRequestAuditHandler,
  GetRequestHandler,
  GetRequestStatusHandler,
  ListRequestsHandler,
];

/** A sender asks people to sign, and each of them takes a turn in an envelope of their own. */
@Module({
  imports: [EnvelopesModule, PasskeysModule, SendersModule, UploadsModule],
  controllers: [
    RequestsController,
    RequestFilesController,
    InvitationsController,
    LimitsController,
    LinksController,
    TurnsController,
    MovedCodesController,
  ],
  providers: [
    ProvenRecipients,
    RepeatedRequests,
    Requests,
    RequestErasure,
    RequestSearch,
    LostListings,
    RequestMails,
    RequestViews,
    SenderActions,
    Turns,
    ChoresJob,
    MailJob,
    TurnsJob,
    ...COMMANDS,
    ...QUERIES,
  ],
  exports: [RequestErasure, Requests, Turns],
})
export class RequestsModule {}
