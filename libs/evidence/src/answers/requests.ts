// What the routes of signature requests answer.
import { FIELD_TYPES, REQUEST_STATUSES } from '@freesign/domain';
import * as z from 'zod';
import { count, id, sha256Hex, time } from '../scalars.ts';

/** A code is on its way to the sender. */
export const challengeAnswer = z.object({ challenge_id: id('otp') });
export type ChallengeAnswer = z.infer<typeof challengeAnswer>;

/** The token of a sender who has proved their address. */
export const loginAnswer = z.object({ token: z.string(), expires_at: time });
export type LoginAnswer = z.infer<typeof loginAnswer>;

const person = z.object({ name: z.string(), email: z.string() });
const share = z.number().min(0).max(1);

const recipient = z.object({
  position: count,
  name: z.string(),
  status: z.enum(['waiting', 'invited', 'signed', 'declined']),
  fields: z.array(
    z.object({
      type: z.enum(FIELD_TYPES),
      page: count,
      x: share,
      y: share,
      width: share,
      height: share,
    }),
  ),
  envelope_id: id('env').nullable(),
  signed_at: time.nullable(),
});

/** How far a request has come, without its recipients' addresses. */
export const requestStatusAnswer = z.object({
  request_id: id('req'),
  status: z.enum(REQUEST_STATUSES),
  title: z.string(),
  sender: person,
  created_at: time,
  expires_at: time,
  document_sha256: sha256Hex,
  final_pdf_sha256: sha256Hex.nullable(),
  verification_url: z.string().nullable(),
  next_position: count.nullable().describe('Whose turn it is, from 1.'),
  recipients: z.array(recipient),
});
export type RequestStatusAnswer = z.infer<typeof requestStatusAnswer>;

/** A request as its sender sees it. */
export const requestAnswer = requestStatusAnswer.extend({
  recipients: z.array(
    recipient.extend({
      email: z.string(),
      decline_reason: z.string().nullable(),
      mail: z
        .enum(['queued', 'refused'])
        .nullable()
        .describe('Null where nothing is waiting or has failed.'),
      signing_url: z.string().nullable().describe("Only where it is the sender's own turn."),
    }),
  ),
});
export type RequestAnswer = z.infer<typeof requestAnswer>;

/** One page of a sender's requests. */
export const requestsAnswer = z.object({
  requests: z.array(requestAnswer),
  next_offset: count.nullable(),
  unreadable_ids: z.array(id('req')).optional().describe('Left out: they cannot be read now.'),
});
export type RequestsAnswer = z.infer<typeof requestsAnswer>;

/** A request as one recipient sees it, with the hash of the file that they must sign. */
export const invitationAnswer = requestStatusAnswer.extend({
  recipient: recipient.extend({ email: z.string(), turn_id: z.string().nullable() }),
  expected_sha256: sha256Hex.nullable(),
  version_hashes: z
    .array(sha256Hex)
    .describe('The original, then the file after each signature so far.'),
  superseded_hashes: z.array(sha256Hex),
  pass_to: person.describe('The next recipient, or after the last one the sender.'),
});
export type InvitationAnswer = z.infer<typeof invitationAnswer>;
