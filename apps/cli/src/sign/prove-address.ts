import type { Ceremony, SettledIntent } from '@freesign/client';
import { FreeSignError, hasCode } from '@freesign/crypto';
import type { ConsentAnswer } from '@freesign/evidence';
import { say, type Asker } from '../terminal.ts';

/** After these the signer can type again, or ask for a new code. */
const RECOVERABLE = [
  'otp_mismatch',
  'invalid_otp_code',
  'otp_expired',
  'otp_locked',
  'otp_cooldown',
  'otp_rate_limited',
  'mail_failed',
];

/** The two halves of proving an address. */
export interface CodeExchange<Result> {
  send(): Promise<unknown>;
  confirm(code: string): Promise<Result>;
}

/** Has a code mailed, and asks for it until the right one comes. */
export async function proveAddress<Result>(
  email: string,
  exchange: CodeExchange<Result>,
  consent: ConsentAnswer,
  questions: Asker,
  undone = 'signed',
): Promise<Result> {
  const send = async (): Promise<void> => {
    await exchange.send();
    questions.tell(
      consent.mail_delivery === 'smtp'
        ? `A code was mailed to ${email}.`
        : `This server sends no mail: the code for ${email} is in its terminal.`,
    );
  };
  await send();
  for (;;) {
    const answer = await questions.ask('Enter the code, or "resend":');
    if (answer === undefined)
      throw new FreeSignError(
        'otp_not_verified',
        `Nothing was ${undone}: the input ended before the right code came.`,
      );
    try {
      if (answer.toLowerCase() === 'resend') await send();
      else if (answer) return await exchange.confirm(answer);
    } catch (error) {
      if (!hasCode(error, ...RECOVERABLE)) throw error;
      say(error.message);
    }
  }
}

/** The exchange of someone who is about to sign. */
export function signersCode(
  ceremony: Pick<Ceremony, 'sendCode' | 'confirmCode'>,
  intent: SettledIntent,
  consent: ConsentAnswer,
): CodeExchange<void> {
  return {
    send: () => ceremony.sendCode(intent, consent),
    confirm: (code) => ceremony.confirmCode(code),
  };
}
