// What the routes of single sign-on answer.
import * as z from 'zod';
import { loginAnswer } from './requests.ts';

/** A login that has begun. */
export const ssoAttemptAnswer = z.object({
  authorization_url: z.string().describe('Where the browser goes next.'),
  attempt: z.string().describe('Keep it in that browser, and bring it back within 15 minutes.'),
});
export type SsoAttemptAnswer = z.infer<typeof ssoAttemptAnswer>;

/** The token of a sender, and the address for which their provider vouched. */
export const ssoLoginAnswer = loginAnswer.extend({ email: z.string() });
export type SsoLoginAnswer = z.infer<typeof ssoLoginAnswer>;
