import {
  auditAnswer,
  requestAnswer,
  requestsAnswer,
  type AuditAnswer,
  type RequestAnswer,
  type RequestsAnswer,
} from '@freesign/evidence';
import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Limited } from '../../platform/http/limit.guard.ts';
import { Operation } from '../../platform/http/operation.ts';
import { RECORD_LOOKUPS } from '../envelopes/index.ts';
import { CurrentSender, NeedsSender, type Sender } from '../senders/index.ts';
import { KEEP_ERRORS } from '../uploads/index.ts';
import { CancelRequest } from './cancel-request.command.ts';
import { CorrectAddress } from './correct-address.command.ts';
import { CreateRequest } from './create-request.command.ts';
import { CreateRequestBody } from './create-request.dto.ts';
import { GetRequestAudit } from './get-request-audit.query.ts';
import { GetRequest } from './get-request.query.ts';
import { IdempotencyKey, TakesIdempotencyKey } from './idempotency-key.ts';
import { ListRequests } from './list-requests.query.ts';
import { RedoTurn } from './redo-turn.command.ts';
import { RemindRecipient } from './remind-recipient.command.ts';
import {
  CorrectAddressBody,
  ListRequestsQuery,
  RecipientPath,
  RequestPath,
} from './requests.dto.ts';

const ACTION_ERRORS = ['request_not_found', 'request_closed', 'request_confirmed', 'rate_limited'];
const RECIPIENT_ERRORS = [
  ...ACTION_ERRORS,
  'recipient_not_found',
  'already_signed',
  'turn_not_done',
  'files_deleted',
];

function choicesIn(body: CreateRequestBody): CreateRequest['input']['choices'] {
  return {
    isPrepared: body.prepared ? true : undefined,
    uploadId: body.file?.upload_id,
    about: body.about ?? undefined,
    message: body.message?.trim() ? body.message.trim().replaceAll('\r\n', '\n') : undefined,
    copies: body.copies?.map(({ name, email, language }) => ({ name, email, language })),
    order: body.order ?? undefined,
    expiresAt: body.expires_at ? new Date(body.expires_at).toISOString() : undefined,
    remindEveryDays: body.remind_every_days ?? undefined,
  };
}

/** The sender's side of a request. */
@Controller()
export class RequestsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('api/requests')
  @Operation({
    summary:
      'Ask people to sign. With `file` the server carries the encrypted PDF, and the sender ' +
      'delivers the link. Fields are placed from 0 to 1 from the top left of the page as ' +
      'displayed; pages count from 1',
    answer: requestAnswer,
    errors: [
      'invalid_fields',
      'invalid_name',
      'invalid_email',
      'invalid_language',
      'invalid_upload_id',
      'rate_limited',
      ...KEEP_ERRORS,
    ],
  })
  @NeedsSender()
  @TakesIdempotencyKey()
  create(
    @Body() body: CreateRequestBody,
    @CurrentSender() sender: Sender,
    @CurrentCaller() origin: Caller,
    @IdempotencyKey() idempotencyKey: string | undefined,
  ): Promise<RequestAnswer> {
    const recipients = body.recipients.map(({ name, email, language, fields }) => ({
      name,
      email,
      language,
      // Events are hashed as canonical JSON, which takes plain objects and no class's instances.
      fields: fields.map((field) => ({ ...field })),
    }));
    return this.commands.execute(
      new CreateRequest({
        choices: choicesIn(body),
        title: body.title,
        documentSha256: body.document_sha256,
        recipients,
        sender,
        senderName: body.sender_name,
        language: body.language,
        origin,
        idempotencyKey,
      }),
    );
  }

  @Get('api/requests')
  @Operation({ summary: "The sender's requests, newest first", answer: requestsAnswer })
  @NeedsSender()
  list(
    @Query() query: ListRequestsQuery,
    @CurrentSender() sender: Sender,
  ): Promise<RequestsAnswer> {
    return this.queries.execute(new ListRequests(sender, query.offset ?? 0, query.q));
  }

  @Get('api/requests/:request_id')
  @Operation({
    summary: 'One request, and whose turn it is',
    answer: requestAnswer,
    errors: ['request_not_found'],
  })
  @NeedsSender()
  one(@Param() path: RequestPath, @CurrentSender() sender: Sender): Promise<RequestAnswer> {
    return this.queries.execute(new GetRequest(path.request_id, sender));
  }

  @Get('api/requests/:request_id/audit')
  @Operation({
    summary: "The request's own audit chain",
    answer: auditAnswer,
    errors: ['request_not_found'],
  })
  @NeedsSender()
  @Limited(RECORD_LOOKUPS)
  audit(@Param() path: RequestPath, @CurrentSender() sender: Sender): Promise<AuditAnswer> {
    return this.queries.execute(new GetRequestAudit(path.request_id, sender));
  }

  @Post('api/requests/:request_id/remind')
  @Operation({ summary: 'Mail the invitation again', answer: requestAnswer, errors: ACTION_ERRORS })
  @NeedsSender()
  remind(
    @Param() path: RequestPath,
    @CurrentSender() sender: Sender,
    @CurrentCaller() origin: Caller,
  ): Promise<RequestAnswer> {
    return this.commands.execute(
      new RemindRecipient({ requestId: path.request_id, sender, origin }),
    );
  }

  @Post('api/requests/:request_id/cancel')
  @Operation({
    summary: "End the request, or call off a completed one's redo. Signatures stay valid",
    answer: requestAnswer,
    errors: ACTION_ERRORS,
  })
  @NeedsSender()
  cancel(
    @Param() path: RequestPath,
    @CurrentSender() sender: Sender,
    @CurrentCaller() origin: Caller,
  ): Promise<RequestAnswer> {
    return this.commands.execute(new CancelRequest({ requestId: path.request_id, sender, origin }));
  }

  @Post('api/requests/:request_id/recipients/:position/address')
  @Operation({
    summary: "Correct a recipient's address. Their old link stops working",
    answer: requestAnswer,
    errors: RECIPIENT_ERRORS,
  })
  @NeedsSender()
  correctAddress(
    @Param() path: RecipientPath,
    @Body() body: CorrectAddressBody,
    @CurrentSender() sender: Sender,
    @CurrentCaller() origin: Caller,
  ): Promise<RequestAnswer> {
    const { request_id: requestId, position } = path;
    return this.commands.execute(
      new CorrectAddress({ requestId, position, email: body.email, sender, origin }),
    );
  }

  @Post('api/requests/:request_id/recipients/:position/redo')
  @Operation({
    summary: 'Have a turn whose file was lost done again, and every turn after it',
    answer: requestAnswer,
    errors: RECIPIENT_ERRORS,
  })
  @NeedsSender()
  redo(
    @Param() path: RecipientPath,
    @CurrentSender() sender: Sender,
    @CurrentCaller() origin: Caller,
  ): Promise<RequestAnswer> {
    const { request_id: requestId, position } = path;
    return this.commands.execute(new RedoTurn({ requestId, position, sender, origin }));
  }
}
