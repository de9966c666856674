import {
  invitationAnswer,
  sessionAnswer,
  type InvitationAnswer,
  type SessionAnswer,
} from '@freesign/evidence';
import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { CreateEnvelopeBody, NEW_ENVELOPES } from '../envelopes/index.ts';
import { BeginTurn } from './begin-turn.command.ts';
import { DeclineTurn } from './decline-turn.command.ts';
import { GetInvitation } from './get-invitation.query.ts';
import { CurrentInvitee, NeedsInvitation } from './invitation.guard.ts';
import { DeclineBody, TokenPath } from './requests.dto.ts';
import type { Invitee } from './requests.ts';

const TURN_ERRORS = ['request_closed', 'not_your_turn', 'already_signed', 'wrong_revision'];

/** The recipient's side of a request. The guard reads each path; `_path` describes it. */
@Controller()
export class InvitationsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get('api/sign/:token')
  @Operation({
    summary: 'An invitation: the request, the fields, and the hash of the file to sign',
    answer: invitationAnswer,
  })
  @NeedsInvitation()
  invitation(
    @Param() _path: TokenPath,
    @CurrentInvitee() invitee: Invitee,
  ): Promise<InvitationAnswer> {
    return this.queries.execute(new GetInvitation(invitee));
  }

  @Post('api/sign/:token/envelopes')
  @Operation({
    summary: "Start the recipient's ceremony: an envelope that only the invited address can sign",
    answer: sessionAnswer,
    errors: TURN_ERRORS,
  })
  @NeedsInvitation()
  @Limited(NEW_ENVELOPES)
  begin(
    @Param() _path: TokenPath,
    @Body() body: CreateEnvelopeBody,
    @CurrentInvitee() invitee: Invitee,
    @CurrentCaller() origin: Caller,
  ): Promise<SessionAnswer> {
    const { document_sha256: documentSha256, session_pubkey_jwk: sessionKey, listed } = body;
    return this.commands.execute(
      new BeginTurn({ invitee, documentSha256, sessionKey, listed, origin }),
    );
  }

  @Post('api/sign/:token/decline')
  @Operation({
    summary: 'Decline to sign, which ends the request',
    answer: invitationAnswer,
    errors: TURN_ERRORS,
  })
  @NeedsInvitation()
  decline(
    @Param() _path: TokenPath,
    @Body() body: DeclineBody,
    @CurrentInvitee() invitee: Invitee,
    @CurrentCaller() origin: Caller,
  ): Promise<InvitationAnswer> {
    return this.commands.execute(new DeclineTurn({ invitee, reason: body.reason, origin }));
  }
}
