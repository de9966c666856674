import * as answers from '@freesign/evidence';
import { Controller } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { CreateEnvelopeBody } from '../envelopes/bodies.ts';
import { NEW_ENVELOPES } from '../envelopes/open-envelope.ts';
import { Called, Operation, type Call } from '../../platform/http/operation.ts';
import { token } from '../../platform/http/validation.ts';
import { DeclineBody } from './bodies.ts';
import { BeginTurn, Decline } from './request-commands.ts';
import { RequestViews } from './request-views.ts';
import { Requests } from './requests.ts';

const LINK = { parameters: { token }, errors: ['invitation_not_found', 'invitation_replaced'] };
const TURN = {
  ...LINK,
  errors: [...LINK.errors, 'request_closed', 'not_your_turn', 'already_signed', 'wrong_revision'],
};

/** The recipient's side. */
@Controller()
export class InvitationsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly requests: Requests,
    private readonly views: RequestViews,
  ) {}

  // Mail scanners open a link before its recipient does, so this records nothing.
  @Operation({
    route: 'GET /api/sign/{token}',
    summary: 'An invitation: the request, the fields, and the hash of the file to sign',
    ...LINK,
    answer: answers.invitationAnswer,
  })
  async invitation(
    @Called() { parameters }: Call<undefined, 'token'>,
  ): Promise<answers.InvitationAnswer> {
    const { request, recipient } = await this.requests.ofInvitation(parameters.token);
    return this.views.forRecipient(request, recipient);
  }

  @Operation({
    route: 'POST /api/sign/{token}/envelopes',
    summary: "Start the recipient's ceremony: an envelope that only the invited address can sign",
    ...TURN,
    limit: NEW_ENVELOPES,
    body: CreateEnvelopeBody,
    answer: answers.sessionAnswer,
  })
  begin(@Called() call: Call<CreateEnvelopeBody, 'token'>): Promise<answers.SessionAnswer> {
    return this.commands.execute(new BeginTurn(call));
  }

  @Operation({
    route: 'POST /api/sign/{token}/decline',
    summary: 'Decline to sign, which ends the request',
    ...TURN,
    body: DeclineBody,
    answer: answers.invitationAnswer,
  })
  decline(@Called() call: Call<DeclineBody, 'token'>): Promise<answers.InvitationAnswer> {
    return this.commands.execute(new Decline(call));
  }
}
