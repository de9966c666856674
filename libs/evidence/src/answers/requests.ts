// What the routes of signature requests answer.
import { FIELD_TYPES, REQUEST_STATUSES, SIGNING_ORDERS } from '@freesign/domain';
import { LANGUAGES } from '@freesign/messages';
import * as z from 'zod';
import { count, id, sha256Hex, time } from '../scalars.ts';

/** A code is on its way to the sender. */
export const challengeAnswer = z.object({ challenge_id: id('otp') });
export type ChallengeAnswer = z.infer<typeof challengeAnswer>;

/** The token of a sender who has proved their address. */
export const loginAnswer = z.object({ token: z.string(), expires_at: time });
export type LoginAnswer = z.infer<typeof loginAnswer>;

/** Every token that the sender was given before this time has ended. */
export const logoutAnswer = z.object({ logged_out_at: time });
export type LogoutAnswer = z.infer<typeof logoutAnswer>;

const erasedAt = time
  .optional()
  .describe('They were erased. The name then says when, and the address is empty.');

const language = z
  .enum(LANGUAGES)
  .optional()
  .describe("Of their mails and pages. Without one, their mails are in the sender's.");

const person = z.object({ name: z.string(), email: z.string(), language, erased_at: erasedAt });
const share = z.number().min(0).max(1);

const recipient = z.object({
  position: count,
  name: z.string(),
  erased_at: erasedAt,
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

/** Someone on whose word the final hash rests: first the last signer, then whoever confirmed. */
const voucher = z.object({
  position: count.nullable().describe('Null for the sender.'),
  name: z.string(),
  at: time,
});
export type Voucher = z.infer<typeof voucher>;

/** A party's word that the file is wrong from one signer's turn on. */
const dispute = z.object({
  position: count.describe('Whose turn is said to be wrong.'),
  by: z.object({ position: count.nullable().describe('Null for the sender.'), name: z.string() }),
  reason: z.string(),
  at: time,
});

const vouching = z.object({
  confirmed: z.boolean().describe("The final hash is more than the last signer's claim."),
  vouched_by: z.array(voucher).describe('Empty until the request is completed.'),
});

const part = z.object({
  index: count.describe('From 0, which is the prepared file.'),
  size: count.describe('Of the ciphertext.'),
  position: count.nullable().describe('Who appended it. Null for the prepared file.'),
  sha256: sha256Hex.describe('Of the plain version that ends with this part.'),
});
export type RequestPart = z.infer<typeof part>;

/** The newest version of a carried file. Its parts are in the order of signing. */
const version = z.object({ sha256: sha256Hex, parts: z.array(part) });
export type RequestVersion = z.infer<typeof version>;

/** What every party may know of a request besides its progress. */
const terms = z.object({
  prepared: z.boolean().describe('The fields are in the file.'),
  order: z.enum(SIGNING_ORDERS),
  message: z.string().nullable(),
  copies: z.array(person),
  dispute: dispute.nullable(),
});

/** What only a request whose encrypted file is on the server has. */
const carriage = z.object({
  about: z.string().nullable().describe("Base64 of an age file that holds the file's name."),
  version,
  files_deleted_at: time.nullable(),
  files_kept_until: time.nullable().describe('Null while the request is open, or once deleted.'),
});

const activity = z.object({
  may_sign: z.boolean().describe('Their turn is open now.'),
  opened_at: time.nullable(),
  fetched_at: time.nullable().describe('When they first had the finished file.'),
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
  erased_at: time.optional().describe('When a party was first erased, which closed the request.'),
  proof_kept_until: time.optional().describe('After an erasure: when receipt and bundle go.'),
  proof_erased_at: time.optional().describe('Since when there is no receipt and no bundle.'),
  // Optional, here and below, is what an older server does not say.
  ...vouching.partial().shape,
});
export type RequestStatusAnswer = z.infer<typeof requestStatusAnswer>;

const recipientForSender = recipient.extend({
  email: z.string(),
  language,
  decline_reason: z.string().nullable(),
  mail: z
    .enum(['queued', 'refused'])
    .nullable()
    .describe('Null where nothing is waiting or has failed.'),
  signing_url: z.string().nullable().describe("Only where it is the sender's own turn."),
});

const senderDetails = z.object({
  personal_token: z.string().describe("The sender's own, for the bundle and the receipt."),
  remind_every_days: count.nullable(),
  is_redoing: z.boolean().describe('It was completed, and cancelling restores that.'),
});

const senderCarriage = carriage.extend({
  link_token: z.string().describe('For the link that everyone gets: /d/TOKEN#IDENTITY.'),
  opened_at: time.nullable().describe('When anyone but the sender first opened this link.'),
  fetched_at: time.nullable().describe('When the sender first had the finished file.'),
});

/** A request as its sender sees it. Only a carried one has `link_token` and `version`. */
export const requestAnswer = requestStatusAnswer.extend({
  recipients: z.array(recipientForSender.extend(activity.partial().shape)),
  ...terms.partial().shape,
  ...senderDetails.partial().shape,
  ...senderCarriage.partial().shape,
});
export type RequestAnswer = z.infer<typeof requestAnswer>;

/** A request whose encrypted file is on the server, as its sender sees it. */
export const carriedRequestAnswer = requestStatusAnswer.extend({
  recipients: z.array(recipientForSender.extend(activity.shape)),
  ...vouching.shape,
  ...terms.shape,
  ...senderDetails.shape,
  ...senderCarriage.shape,
});
export type CarriedRequestAnswer = z.infer<typeof carriedRequestAnswer>;

/** Whether the server has this request's encrypted file. Otherwise it is passed by hand. */
export function isCarried(request: RequestAnswer): request is CarriedRequestAnswer {
  return request.link_token !== undefined;
}

/** One page of a sender's requests. */
export const requestsAnswer = z.object({
  requests: z.array(requestAnswer),
  next_offset: count.nullable(),
  unreadable_ids: z.array(id('req')).optional().describe('Left out: they cannot be read now.'),
});
export type RequestsAnswer = z.infer<typeof requestsAnswer>;

/** A request as one recipient sees it, with the hash of the file that they must sign. */
export const invitationAnswer = requestStatusAnswer.extend({
  recipient: recipient.extend({ email: z.string(), language, turn_id: z.string().nullable() }),
  expected_sha256: sha256Hex.nullable(),
  version_hashes: z
    .array(sha256Hex)
    .describe('The original, then the file after each signature so far.'),
  superseded_hashes: z.array(sha256Hex),
  pass_to: person.describe('The next recipient, or after the last one the sender.'),
  ...terms.partial().shape,
});
export type InvitationAnswer = z.infer<typeof invitationAnswer>;

/** A carried request as the holder of a link sees it. */
export const linkAnswer = requestStatusAnswer.extend({
  you: person
    .extend({
      role: z.enum(['sender', 'signer', 'copy']),
      position: count.nullable().describe('Null for one who does not sign.'),
    })
    .nullable()
    .describe("Whose personal token this is. Null for the link's shared token."),
  recipients: z.array(
    person.extend({
      position: count,
      state: recipient.shape.status,
      ...activity.shape,
      envelope_id: id('env').nullable().describe('Only for the sender and for signers.'),
      signed_at: time.nullable(),
      decline_reason: z.string().nullable(),
    }),
  ),
  superseded_hashes: z.array(sha256Hex),
  ...vouching.shape,
  ...terms.shape,
  ...carriage.shape,
});
export type LinkAnswer = z.infer<typeof linkAnswer>;

/** A request as a recipient sees it: the first where it is carried, the second by hand. */
export const recipientAnswer = z.union([linkAnswer, invitationAnswer]);
export type RecipientAnswer = z.infer<typeof recipientAnswer>;

/** The turn is this envelope's until then. It can sign only if it began from this version. */
export const holdAnswer = z.object({ held_until: time, version });
export type HoldAnswer = z.infer<typeof holdAnswer>;

/** A signer's part is durable, and counts once its envelope is finalized with this hash. */
export const partAnswer = z.object({ size: count, final_pdf_sha256: sha256Hex });
export type PartAnswer = z.infer<typeof partAnswer>;

/** A recipient's own token, as the server's mails to them have it. */
export const personalTokenAnswer = z.object({ token: z.string() });
export type PersonalTokenAnswer = z.infer<typeof personalTokenAnswer>;
