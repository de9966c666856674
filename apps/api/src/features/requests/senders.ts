import {
  refuse,
  senderDecider,
  wrongCode,
  type SenderCommand,
  type SenderEvent,
  type SenderLogin,
} from '@freesign/domain';
import type { ChallengeAnswer, LoginAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { jwtVerify, SignJWT } from 'jose';
import type { SendCodeBody } from '../envelopes/bodies.ts';
import { EventStore } from '../../platform/events/event-store.ts';
import { now } from '../../platform/events/ids.ts';
import { Streams } from '../../platform/events/streams.ts';
import { ApiCommand } from '../../platform/http/api-command.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { CodeMailer } from '../../platform/mail/code-mailer.ts';
import type { SenderCodeBody } from './bodies.ts';

const AUDIENCE = 'freesign:sender';
const TOKEN_SECONDS = 12 * 3600;

export interface Sender {
  email: string;
  /** The same in all of a sender's requests, so that they can be listed. */
  hmac: string;
}

/** One stream for each code, named by its challenge. There are no accounts: a JWT says which address was proved. */
@Injectable()
export class Senders extends Streams<SenderLogin, SenderCommand, SenderEvent> {
  constructor(
    store: EventStore,
    private readonly secrets: Secrets,
  ) {
    super(store, senderDecider);
  }

  async tokenFor(email: string): Promise<LoginAnswer> {
    const expiry = Math.floor(Date.now() / 1000) + TOKEN_SECONDS;
    const token = await new SignJWT()
      .setProtectedHeader({ alg: 'HS256' })
      .setSubject(email)
      .setAudience(AUDIENCE)
      .setExpirationTime(expiry)
      .sign(this.secrets.jwtKey);
    return { token, expires_at: new Date(expiry * 1000).toISOString() };
  }

  async identify(token: string): Promise<Sender> {
    const { payload } = await jwtVerify(token, this.secrets.jwtKey, {
      algorithms: ['HS256'],
      audience: AUDIENCE,
    }).catch(() =>
      refuse('unauthorized', 'This token is wrong or has expired. Prove your address again.'),
    );
    return { email: payload.sub!, hmac: this.secrets.emailHmac('senders', payload.sub!) };
  }
}

export class SendSenderCode extends ApiCommand<SendCodeBody, ChallengeAnswer> {}

@CommandHandler(SendSenderCode)
export class SendSenderCodeHandler implements ICommandHandler<SendSenderCode> {
  constructor(
    private readonly senders: Senders,
    private readonly secrets: Secrets,
    private readonly codes: CodeMailer,
  ) {}

  async execute({ call: { body, caller } }: SendSenderCode): Promise<ChallengeAnswer> {
    const code = await this.codes.send(body, 'send', caller);
    await this.senders.start(code.challengeId, caller, {
      type: 'recordCode',
      now: now(),
      emailHmac: this.secrets.emailHmac(code.challengeId, body.email),
      ...code,
    });
    return { challenge_id: code.challengeId };
  }
}

export class VerifySenderCode extends ApiCommand<SenderCodeBody, LoginAnswer> {}

@CommandHandler(VerifySenderCode)
export class VerifySenderCodeHandler implements ICommandHandler<VerifySenderCode> {
  constructor(
    private readonly senders: Senders,
    private readonly secrets: Secrets,
    private readonly codes: CodeMailer,
  ) {}

  async execute({
    call: {
      body: { challenge_id: id, email, otp_code },
      caller,
    },
  }: VerifySenderCode): Promise<LoginAnswer> {
    const guess = {
      emailHmac: this.secrets.emailHmac(id, email),
      codeHmac: this.codes.hmac(id, otp_code),
    };
    const { state, events } = await this.senders.execute(id, caller, () => ({
      type: 'guessCode',
      now: now(),
      ...guess,
    }));
    return events[0]?.type === 'sender.code_failed'
      ? wrongCode(state!)
      : this.senders.tokenFor(email);
  }
}
