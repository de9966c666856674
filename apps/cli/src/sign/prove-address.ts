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

/** Has a code mailed, and asks for it until the right one comes. */
export async function proveAddress(
  ceremony: Ceremony,
  intent: SettledIntent,
  consent: ConsentAnswer,
  questions: Asker,
): Promise<void> {
  const send = async (): Promise<void> => {
    await ceremony.sendCode(intent, consent);
    const { email } = intent;
    questions.tell(
      consent.mail_delivery === 'smtp'
        ? `A code was mailed to ${email}.`
        : `This server sends no mail: the code for ${email} is in its terminal.`,
    );
  };
  await send();
  while (!ceremony.record.payload) {
    const answer = await questions.ask('Enter the code, or "resend":');
    if (answer === undefined)
      throw new FreeSignError(
        'otp_not_verified',
        'Nothing was signed: the input ended before the right code came.',
      );
    try {
      if (answer.toLowerCase() === 'resend') await send();
      else if (answer) await ceremony.confirmCode(answer);
    } catch (error) {
      if (!hasCode(error, ...RECOVERABLE)) throw error;
      say(error.message);
    }
  }
}
