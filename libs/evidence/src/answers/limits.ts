import * as z from 'zod';
import { count } from '../scalars.ts';

/** How much a sender can still send. */
export const limitsAnswer = z.object({
  email: z.string().describe('The sender whose token or key this is.'),
  invitations_left: count
    .nullable()
    .describe('People in new requests, signers and copies alike. Null where limits are off.'),
  bytes_left: count.describe('Room for encrypted files. Each counts as 65,536 bytes or more.'),
});
export type LimitsAnswer = z.infer<typeof limitsAnswer>;
