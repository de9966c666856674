import * as z from 'zod';
import { id, sha256Hex, time } from '../scalars.ts';

/** The options for `navigator.credentials.create`. */
export const enrolmentOptionsAnswer = z.object({
  challenge_id: z.string(),
  options: z.record(z.string(), z.unknown()),
});
export type EnrolmentOptionsAnswer = z.infer<typeof enrolmentOptionsAnswer>;

/** The passkey is enrolled. */
export const enrolledAnswer = z.object({ enrolled: z.literal(true) });
export type EnrolledAnswer = z.infer<typeof enrolledAnswer>;

/** Whether an address has passkeys, and what `navigator.credentials.get` needs to use one. */
export const passkeyOptionsAnswer = z.object({
  signer_id: id('sig'),
  email_hmac: sha256Hex,
  has_passkey: z.boolean(),
  allow_credentials: z.array(
    z.object({ type: z.literal('public-key'), id: z.string(), transports: z.array(z.string()) }),
  ),
  rp_id: z.string(),
});
export type PasskeyOptionsAnswer = z.infer<typeof passkeyOptionsAnswer>;

/** The passkeys of an address, oldest first. */
export const passkeysAnswer = z.object({
  passkeys: z.array(
    z.object({
      credential_id: z.string(),
      transports: z.array(z.string()),
      created_at: time,
      last_used_at: time.nullable(),
    }),
  ),
});
export type PasskeysAnswer = z.infer<typeof passkeysAnswer>;
