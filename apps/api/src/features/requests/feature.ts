import { InvitationsController } from './invitations.controller.ts';
import {
  ActOnRequestHandler,
  BeginTurnHandler,
  CreateRequestHandler,
  DeclineHandler,
} from './request-commands.ts';
import { RequestJobs } from './request-jobs.ts';
import { RequestViews } from './request-views.ts';
import { RequestsController } from './requests.controller.ts';
import { Requests } from './requests.ts';
import { SendSenderCodeHandler, Senders, VerifySenderCodeHandler } from './senders.ts';
import { Turns } from './turns.ts';

export const requests = {
  controllers: [RequestsController, InvitationsController],
  providers: [
    Senders,
    Requests,
    RequestViews,
    Turns,
    RequestJobs,
    SendSenderCodeHandler,
    VerifySenderCodeHandler,
    CreateRequestHandler,
    ActOnRequestHandler,
    BeginTurnHandler,
    DeclineHandler,
  ],
};
