import * as answers from '@freesign/evidence';
import { Controller } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { SendCodeBody } from '../envelopes/bodies.ts';
import { Records } from '../envelopes/records.ts';
import { Called, Operation, type Call } from '../../platform/http/operation.ts';
import { countInText, id, OPTIONAL } from '../../platform/http/validation.ts';
import { CODE_ERRORS, GUESS_ERRORS } from '../../platform/mail/code-mailer.ts';
import { Downloads } from '../receipts/downloads.ts';
import { CreateRequestBody, NewAddressBody, SenderCodeBody } from './bodies.ts';
import { ActOnRequest, CreateRequest, type SenderCall } from './request-commands.ts';
import { RequestViews } from './request-views.ts';
import { Requests } from './requests.ts';
import { Senders, SendSenderCode, VerifySenderCode } from './senders.ts';

const OWN = { parameters: { request_id: id('req') }, bearer: true, errors: ['request_not_found'] };
const ACTION = {
  ...OWN,
  answer: answers.requestAnswer,
  errors: [...OWN.errors, 'request_closed', 'rate_limited'],
};
const ON_RECIPIENT = {
  ...ACTION,
  parameters: { ...OWN.parameters, position: countInText },
  errors: [...ACTION.errors, 'recipient_not_found', 'already_signed', 'turn_not_done'],
};
const DOWNLOAD = { ...OWN, errors: [...OWN.errors, 'request_not_completed'] };

/** The sender's side. */
@Controller()
export class RequestsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly senders: Senders,
    private readonly requests: Requests,
    private readonly views: RequestViews,
    private readonly records: Records,
    private readonly downloads: Downloads,
  ) {}

  @Operation({
    route: 'POST /api/senders/otp',
    summary: "Mail a code to a sender's address",
    body: SendCodeBody,
    answer: answers.challengeAnswer,
    errors: CODE_ERRORS,
  })
  sendCode(@Called() call: Call<SendCodeBody>): Promise<answers.ChallengeAnswer> {
    return this.commands.execute(new SendSenderCode(call));
  }

  @Operation({
    route: 'POST /api/senders/otp/verify',
    summary: 'Exchange that code for a JWT, which lasts 12 hours',
    body: SenderCodeBody,
    answer: answers.loginAnswer,
    errors: GUESS_ERRORS,
  })
  verifyCode(@Called() call: Call<SenderCodeBody>): Promise<answers.LoginAnswer> {
    return this.commands.execute(new VerifySenderCode(call));
  }

  @Operation({
    route: 'POST /api/requests',
    summary:
      'Ask people to sign, in order. Fields are placed from 0 to 1 from the top left of the page as displayed; pages count from 1',
    bearer: true,
    body: CreateRequestBody,
    answer: answers.requestAnswer,
    errors: ['invalid_fields', 'invalid_name', 'invalid_email', 'rate_limited'],
  })
  create(@Called() call: Call<CreateRequestBody>): Promise<answers.RequestAnswer> {
    return this.commands.execute(new CreateRequest(call));
  }

  @Operation({
    route: 'GET /api/requests',
    summary: "The sender's requests, newest first",
    parameters: { offset: { ...countInText, ...OPTIONAL } },
    bearer: true,
    answer: answers.requestsAnswer,
  })
  async list(
    @Called() { parameters, bearer }: Call<undefined, 'offset'>,
  ): Promise<answers.RequestsAnswer> {
    return this.views.list(await this.senders.identify(bearer), Number(parameters.offset ?? 0));
  }

  @Operation({
    route: 'GET /api/requests/{request_id}',
    summary: 'One request, and whose turn it is',
    ...OWN,
    answer: answers.requestAnswer,
  })
  async one(@Called() { parameters, bearer }: SenderCall): Promise<answers.RequestAnswer> {
    return this.views.forSender(
      await this.requests.ofSender(parameters.request_id, await this.senders.identify(bearer)),
    );
  }

  @Operation({
    route: 'GET /api/requests/{request_id}/audit',
    summary: "The request's own audit chain",
    ...OWN,
    answer: answers.auditAnswer,
  })
  async audit(@Called() call: SenderCall): Promise<answers.AuditAnswer> {
    return this.records.audit((await this.one(call)).request_id);
  }

  @Operation({
    route: 'POST /api/requests/{request_id}/remind',
    summary: 'Mail the invitation again',
    ...ACTION,
  })
  remind(@Called() call: SenderCall): Promise<answers.RequestAnswer> {
    return this.commands.execute(new ActOnRequest(call, 'remind'));
  }

  @Operation({
    route: 'POST /api/requests/{request_id}/cancel',
    summary: 'End the request. Signatures that were given stay valid',
    ...ACTION,
  })
  cancel(@Called() call: SenderCall): Promise<answers.RequestAnswer> {
    return this.commands.execute(new ActOnRequest(call, 'cancel'));
  }

  @Operation({
    route: 'POST /api/requests/{request_id}/recipients/{position}/address',
    summary: "Correct a recipient's address. Their old link stops working",
    ...ON_RECIPIENT,
    body: NewAddressBody,
  })
  correctAddress(@Called() call: SenderCall): Promise<answers.RequestAnswer> {
    return this.commands.execute(new ActOnRequest(call, 'correctAddress'));
  }

  @Operation({
    route: 'POST /api/requests/{request_id}/recipients/{position}/redo',
    summary: 'Have a turn whose file was lost done again, and every turn after it',
    ...ON_RECIPIENT,
  })
  redo(@Called() call: SenderCall): Promise<answers.RequestAnswer> {
    return this.commands.execute(new ActOnRequest(call, 'redo'));
  }

  @Operation({
    route: 'GET /api/requests/{request_id}/documents/receipt',
    summary: 'The receipt that names the sender and all signers',
    ...DOWNLOAD,
    answer: answers.receiptSchema,
  })
  async receipt(@Called() { parameters, bearer }: SenderCall): Promise<answers.Receipt> {
    return (await this.downloads.byBearer(parameters.request_id, bearer)).receipt;
  }

  @Operation({
    route: 'GET /api/requests/{request_id}/documents/bundle',
    summary: 'Its proof bundle, with every audit chain',
    ...DOWNLOAD,
    answer: answers.bundleSchema,
  })
  async bundle(@Called() { parameters, bearer }: SenderCall): Promise<answers.Bundle> {
    return (await this.downloads.byBearer(parameters.request_id, bearer)).bundle();
  }
}
