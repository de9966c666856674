import {
  knownRequest,
  mustBeNewestVersion,
  mustBeTurnOf,
  type Invitation,
  type RequestCommand,
} from '@freesign/domain';
import type { InvitationAnswer, RequestAnswer, SessionAnswer } from '@freesign/evidence';
import { CommandBus, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { CreateEnvelopeBody } from '../envelopes/bodies.ts';
import { CreateEnvelope, sessionAnswerOf } from '../envelopes/open-envelope.ts';
import { newId, now } from '../../platform/events/ids.ts';
import { ApiCommand } from '../../platform/http/api-command.ts';
import type { Call } from '../../platform/http/operation.ts';
import { RateLimits } from '../../platform/http/rate-limits.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Settings } from '../../platform/settings/settings.ts';
import type { CreateRequestBody, DeclineBody, NewAddressBody } from './bodies.ts';
import { RequestViews } from './request-views.ts';
import { Requests, type Parties } from './requests.ts';
import { Senders } from './senders.ts';

/** For each sender. A reminder, a corrected address and a repeated turn count as one each. */
const INVITATIONS = { name: 'invitations', hits: 100, seconds: 24 * 3600 };
const REMINDERS = { name: 'reminders', hits: 3, seconds: 3600 };

/** A command that is refused mails nothing, and so counts against no limit. */
function unlessRefused<Result>(
  release: () => Promise<void>,
  work: Promise<Result>,
): Promise<Result> {
  return work.catch(async (error: unknown) => (await release(), Promise.reject(error as Error)));
}

export class CreateRequest extends ApiCommand<CreateRequestBody, RequestAnswer> {}

@CommandHandler(CreateRequest)
export class CreateRequestHandler implements ICommandHandler<CreateRequest> {
  constructor(
    private readonly senders: Senders,
    private readonly requests: Requests,
    private readonly views: RequestViews,
    private readonly limits: RateLimits,
    private readonly secrets: Secrets,
    private readonly settings: Settings,
  ) {}

  async execute({ call: { body, bearer, caller } }: CreateRequest): Promise<RequestAnswer> {
    const [{ email, hmac }, id] = [await this.senders.identify(bearer), newId('req')];
    const parties: Parties = {
      title: body.title,
      sender: { name: body.sender_name, email },
      recipients: body.recipients.map(({ name, email }) => ({ name, email })),
    };
    const release = await this.limits.take([INVITATIONS, email, body.recipients.length]);
    const created = this.requests.start(id, caller, {
      type: 'create',
      now: now(),
      id,
      documentSha256: body.document_sha256,
      senderHmac: hmac,
      lifeSeconds: this.settings.requestLifeSeconds,
      recipients: body.recipients.map(({ fields }) => ({ link_id: newId('lnk'), fields })),
      newTurnId: newId('trn'),
      encrypted: this.secrets.encrypt(id, parties),
    });
    return this.views.forSender(knownRequest(await unlessRefused(release, created)));
  }
}

export type SenderCall = Call<NewAddressBody | undefined, 'request_id' | 'position'>;

export class ActOnRequest extends ApiCommand<
  SenderCall['body'],
  RequestAnswer,
  'request_id' | 'position'
> {
  constructor(
    call: SenderCall,
    readonly action: 'remind' | 'cancel' | 'correctAddress' | 'redo',
  ) {
    super(call);
  }
}

@CommandHandler(ActOnRequest)
export class ActOnRequestHandler implements ICommandHandler<ActOnRequest> {
  constructor(
    private readonly senders: Senders,
    private readonly requests: Requests,
    private readonly views: RequestViews,
    private readonly limits: RateLimits,
    private readonly secrets: Secrets,
  ) {}

  async execute({
    call: { parameters, body, bearer, caller },
    action: type,
  }: ActOnRequest): Promise<RequestAnswer> {
    const sender = await this.senders.identify(bearer);
    const { id } = await this.requests.ofSender(parameters.request_id, sender);
    const counted: Parameters<RateLimits['take']> =
      type === 'cancel' ? [] : [[INVITATIONS, sender.email]];
    const release = await this.limits.take(
      ...counted,
      ...(type === 'remind' ? [[REMINDERS, id] as (typeof counted)[number]] : []),
    );
    const commandNow = (): RequestCommand => {
      if (type === 'remind' || type === 'cancel') return { type, now: now() };
      const turn = { now: now(), position: Number(parameters.position), newTurnId: newId('trn') };
      return type === 'redo'
        ? { type, ...turn }
        : {
            type,
            ...turn,
            newLinkId: newId('lnk'),
            encrypted: this.secrets.encrypt(id, { email: body!.email }),
          };
    };
    const { state } = await unlessRefused(release, this.requests.execute(id, caller, commandNow));
    return this.views.forSender(knownRequest(state));
  }
}

export class BeginTurn extends ApiCommand<CreateEnvelopeBody, SessionAnswer, 'token'> {}

@CommandHandler(BeginTurn)
export class BeginTurnHandler implements ICommandHandler<BeginTurn> {
  constructor(
    private readonly commands: CommandBus,
    private readonly requests: Requests,
    private readonly views: RequestViews,
    private readonly secrets: Secrets,
  ) {}

  async execute({ call: { parameters, body, caller } }: BeginTurn): Promise<SessionAnswer> {
    const { request, recipient } = await this.requests.ofInvitation(parameters.token);
    mustBeTurnOf(request, recipient, now());
    const view = this.views.forRecipient(request, recipient);
    mustBeNewestVersion(view, body.document_sha256);
    const invitation = (envelopeId: string): Invitation => ({
      request_id: request.id,
      turn_id: recipient.turnId!,
      email_hmac: this.secrets.emailHmac(envelopeId, view.recipient.email),
    });
    return sessionAnswerOf(
      await this.commands.execute(
        new CreateEnvelope(body.document_sha256, caller, body.session_pubkey_jwk, invitation),
      ),
    );
  }
}

export class Decline extends ApiCommand<DeclineBody, InvitationAnswer, 'token'> {}

@CommandHandler(Decline)
export class DeclineHandler implements ICommandHandler<Decline> {
  constructor(
    private readonly requests: Requests,
    private readonly views: RequestViews,
    private readonly secrets: Secrets,
  ) {}

  async execute({ call: { parameters, body, caller } }: Decline): Promise<InvitationAnswer> {
    const {
      request: { id },
      recipient,
    } = await this.requests.ofInvitation(parameters.token);
    const encrypted = this.secrets.encrypt(id, { reason: body.reason });
    const { state } = await this.requests.execute(id, caller, () => ({
      type: 'decline',
      now: now(),
      linkId: recipient.linkId,
      encrypted,
    }));
    return this.views.forRecipient(knownRequest(state), recipient);
  }
}
