import { judgeGuess, type Challenge } from './challenge.ts';
import { refuse, secondsAfter, type Decider, type DomainEvent, type OfType } from './decider.ts';
import { isSkeleton, type PersonErased } from './erasure.ts';
import { mustHold, stateBefore, unknownEvent } from './unreadable-event.ts';

/** The code that was mailed to a sender, or nothing before one is. */
export type SenderLogin = (Challenge & { emailHmac: string }) | undefined;

export type SenderCommand = { now: string; emailHmac: string } & (
  | { type: 'recordCode'; codeHmac: string; challengeId: string; lifeSeconds: number }
  | { type: 'guessCode'; codeHmac: string }
  | { type: 'recordSso'; issuer: string }
);

export type SenderEvent =
  | PersonErased
  | DomainEvent<
      'sender.code_sent',
      { challenge_id: string; email_hmac: string; code_hmac: string; expires_at: string }
    >
  | DomainEvent<'sender.code_failed', object>
  | DomainEvent<'sender.code_verified', object>
  | DomainEvent<'sender.sso_verified', { email_hmac: string; issuer: string }>;

function recordCode(command: OfType<SenderCommand, 'recordCode'>): SenderEvent[] {
  const data = {
    challenge_id: command.challengeId,
    email_hmac: command.emailHmac,
    code_hmac: command.codeHmac,
    expires_at: secondsAfter(command.now, command.lifeSeconds),
  };
  return [{ type: 'sender.code_sent', at: command.now, data }];
}

function guessCode(login: SenderLogin, command: OfType<SenderCommand, 'guessCode'>): SenderEvent[] {
  const { emailHmac, codeHmac, now } = command;
  if (login?.emailHmac !== emailHmac) {
    refuse('otp_not_found', 'No code was sent to this address under that challenge. Ask for one.');
  }
  // Each right answer yields a token, so a code that was accepted still expires, and still locks.
  const outcome = judgeGuess({ ...login, verifiedAt: undefined }, codeHmac, now);
  if (outcome !== 'right') return [{ type: 'sender.code_failed', at: now, data: {} }];
  if (login.verifiedAt) return [];
  return [{ type: 'sender.code_verified', at: now, data: {} }];
}

function recordSso({ now, emailHmac, issuer }: OfType<SenderCommand, 'recordSso'>): SenderEvent[] {
  return [{ type: 'sender.sso_verified', at: now, data: { email_hmac: emailHmac, issuer } }];
}

function decide(login: SenderLogin, command: SenderCommand): SenderEvent[] {
  switch (command.type) {
    case 'recordCode':
      return recordCode(command);
    case 'guessCode':
      return guessCode(login, command);
    case 'recordSso':
      return recordSso(command);
  }
}

function codeSent(event: OfType<SenderEvent, 'sender.code_sent'>): SenderLogin {
  mustHold(event, {
    challenge_id: 'string',
    email_hmac: 'string',
    code_hmac: 'string',
    expires_at: 'string',
  });
  const { data } = event;
  return {
    id: data.challenge_id,
    emailHmac: data.email_hmac,
    codeHmac: data.code_hmac,
    expiresAt: data.expires_at,
    failures: 0,
  };
}

function evolve(state: SenderLogin, event: SenderEvent): SenderLogin {
  // An erased login is as one that never was.
  if (isSkeleton(event)) return undefined;
  const { type } = event;
  switch (type) {
    case 'person.erased':
      return undefined;
    case 'sender.code_sent':
      return codeSent(event);
    case 'sender.code_failed': {
      const login = stateBefore(event, state);
      return { ...login, failures: login.failures + 1 };
    }
    case 'sender.code_verified':
      return { ...stateBefore(event, state), verifiedAt: event.at };
    case 'sender.sso_verified':
      // Such a login has no code that could be guessed.
      return undefined;
    default:
      return unknownEvent(type);
  }
}

/** One proof of a sender's address: a mailed code, or the word of their provider. */
export const senderDecider: Decider<SenderLogin, SenderCommand, SenderEvent> = {
  initial: undefined,
  decide,
  evolve,
};
