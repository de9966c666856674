import { judgeGuess, type Challenge } from './challenge.ts';
import { refuse, secondsAfter, type Decider, type DomainEvent } from './decider.ts';

export type SenderLogin = (Challenge & { emailHmac: string }) | undefined;

export type SenderCommand = { now: string; emailHmac: string; codeHmac: string } & (
  { type: 'recordCode'; challengeId: string; lifeSeconds: number } | { type: 'guessCode' }
);

export type SenderEvent =
  | DomainEvent<
      'sender.code_sent',
      { challenge_id: string; email_hmac: string; code_hmac: string; expires_at: string }
    >
  | DomainEvent<'sender.code_failed' | 'sender.code_verified', object>;

/** One mailed code, by which a sender proves their address. */
export const senderDecider: Decider<SenderLogin, SenderCommand, SenderEvent> = {
  initial: undefined,
  evolve(login, { type, data, at }) {
    if (type === 'sender.code_sent')
      return {
        id: data.challenge_id,
        emailHmac: data.email_hmac,
        codeHmac: data.code_hmac,
        expiresAt: data.expires_at,
        failures: 0,
      };
    return type === 'sender.code_failed'
      ? { ...login!, failures: login!.failures + 1 }
      : { ...login!, verifiedAt: at };
  },
  decide(login, command) {
    const { now: at, emailHmac, codeHmac } = command;
    if (command.type === 'recordCode') {
      return [
        {
          type: 'sender.code_sent',
          at,
          data: {
            challenge_id: command.challengeId,
            email_hmac: emailHmac,
            code_hmac: codeHmac,
            expires_at: secondsAfter(at, command.lifeSeconds),
          },
        },
      ];
    }
    if (login?.emailHmac !== emailHmac)
      refuse(
        'otp_not_found',
        'No code was sent to this address under that challenge. Ask for one.',
      );
    // Each right answer yields a token, so a code that was accepted still expires, and still locks.
    const outcome = judgeGuess({ ...login, verifiedAt: undefined }, codeHmac, at);
    return outcome === 'right' && login.verifiedAt
      ? []
      : [
          {
            type: outcome === 'right' ? 'sender.code_verified' : 'sender.code_failed',
            at,
            data: {},
          },
        ];
  },
};
