import { linkAnswer, sessionAnswer, type LinkAnswer, type SessionAnswer } from '@freesign/evidence';
import { Body, Controller, Get, Param, Post, type StreamableFile } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { perMinute } from '../../platform/http/rate-limits.ts';
import { NEW_ENVELOPES } from '../envelopes/index.ts';
import { OPEN_ERRORS } from '../uploads/index.ts';
import { BeginVisit } from './begin-visit.command.ts';
import { CARRIED_TURN_ERRORS } from './invited-envelopes.ts';
import { GetLink, GetPart } from './link.queries.ts';
import { BeginVisitBody, PartPath, VisitBody } from './links.dto.ts';
import { RecordVisit } from './record-visit.command.ts';
import { TokenPath } from './requests.dto.ts';
import type { Visitor } from './requests.ts';
import { CurrentVisitor, NeedsLink } from './visitor.guard.ts';

/** For each IP address. Fifty signers in one office each fetch up to fifty parts. */
const PART_DOWNLOADS = perMinute('parts', 3000);

/** What the link of a carried request allows. The guard reads each path; `_path` describes it. */
@Controller()
export class LinksController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get('api/d/:token')
  @Operation({
    summary: 'A carried request: its people, whose turn it is, and the parts of its newest version',
    answer: linkAnswer,
  })
  @NeedsLink()
  request(@Param() _path: TokenPath, @CurrentVisitor() visitor: Visitor): Promise<LinkAnswer> {
    return this.queries.execute(new GetLink(visitor));
  }

  @Get('api/d/:token/parts/:index')
  @Operation({
    summary: 'One part, as an age file. Parts count from 0',
    answer: 'application/octet-stream',
    errors: ['part_not_found', 'files_deleted', ...OPEN_ERRORS],
  })
  @NeedsLink()
  @Limited(PART_DOWNLOADS)
  part(@Param() path: PartPath, @CurrentVisitor() visitor: Visitor): Promise<StreamableFile> {
    return this.queries.execute(new GetPart(visitor, path.index));
  }

  @Post('api/d/:token/opened')
  @Operation({
    summary: 'Say that a person has opened the file. Position 0 is the sender',
    answer: linkAnswer,
    errors: ['recipient_not_found'],
  })
  @NeedsLink()
  opened(
    @Param() _path: TokenPath,
    @Body() body: VisitBody,
    @CurrentVisitor() visitor: Visitor,
    @CurrentCaller() origin: Caller,
  ): Promise<LinkAnswer> {
    const position = body.position ?? undefined;
    return this.commands.execute(
      new RecordVisit({ type: 'recordOpening', visitor, position, origin }),
    );
  }

  @Post('api/d/:token/fetched')
  @Operation({
    summary: 'Say that a person has the finished file, and needs no warning of its deletion',
    answer: linkAnswer,
    errors: ['recipient_not_found'],
  })
  @NeedsLink()
  fetched(
    @Param() _path: TokenPath,
    @Body() body: VisitBody,
    @CurrentVisitor() visitor: Visitor,
    @CurrentCaller() origin: Caller,
  ): Promise<LinkAnswer> {
    const position = body.position ?? undefined;
    return this.commands.execute(
      new RecordVisit({ type: 'recordFetch', visitor, position, origin }),
    );
  }

  @Post('api/d/:token/envelopes')
  @Operation({
    summary: "Start a recipient's envelope: to sign, or only to prove their address",
    answer: sessionAnswer,
    errors: ['recipient_not_found', ...CARRIED_TURN_ERRORS],
  })
  @NeedsLink()
  @Limited(NEW_ENVELOPES)
  begin(
    @Param() _path: TokenPath,
    @Body() body: BeginVisitBody,
    @CurrentVisitor() { request }: Visitor,
    @CurrentCaller() origin: Caller,
  ): Promise<SessionAnswer> {
    const {
      position,
      purpose,
      document_sha256: documentSha256,
      session_pubkey_jwk: sessionKey,
      listed,
    } = body;
    return this.commands.execute(
      new BeginVisit({ request, position, purpose, documentSha256, sessionKey, listed, origin }),
    );
  }
}
