import { hasCode } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import {
  isCarried,
  type CarriedRequestAnswer,
  type ConsentAnswer,
  type RequestAnswer,
  type UploadAnswer,
} from '@freesign/evidence';
import type { RequestPlan } from '@freesign/pdf';
import { ApiError } from '../api-error.ts';
import type { Api } from '../api.ts';
import type { SignedFile } from '../local-document.ts';
import { defaultTitleOf } from './default-title.ts';
import {
  decryptAbout,
  encryptAbout,
  newRequestKey,
  recipientOf,
  safeFileName,
  type About,
} from './encryption.ts';
import { formatLink, parseIdentity } from './link.ts';
import type { OutgoingWork } from './outgoing-file.ts';
import { settleDraft, type RequestDraft } from './request-draft.ts';
import { SentRequests } from './sent-requests.ts';
import { uploadPieces, type UploadOptions } from './upload.ts';

/** A request whose fields are in the file, and of which nothing has been sent. */
export interface PreparedRequest {
  draft: ReturnType<typeof settleDraft>;
  /** The prepared file is the original, followed by `tail`. */
  file: SignedFile;
  /** Absent where the file is passed by hand. */
  key?: { identity: string; recipient: string };
}

/** The file to send, and the password with which it was opened. */
export interface Outgoing extends About {
  file: OutgoingWork;
}

export interface SentRequest {
  request: CarriedRequestAnswer;
  /** With its key. The sender delivers it: the server cannot. */
  link: string;
  identity: string;
}

export interface SendOptions extends UploadOptions {
  /**
   * Your name for this request, in up to 255 printable ASCII characters. Keep it together with the
   * identity before sending. A later call with both gives the first request and its link, whatever
   * its draft is. With another identity it is refused as `idempotency_key_reused`.
   */
  idempotencyKey?: string;
}

/** A request's secret key, for a program that keeps it before it calls `prepareToSend`. */
export async function newRequestIdentity(): Promise<string> {
  return (await newRequestKey()).identity;
}

async function keyOf(identity: string | undefined): Promise<PreparedRequest['key']> {
  if (identity === undefined) return newRequestKey();
  const parsed = parseIdentity(identity);
  return { identity: parsed, recipient: await recipientOf(parsed) };
}

/**
 * Makes the request's key and puts everyone's fields into the file. It sends nothing, so call it
 * before a code is mailed: a field that cannot be made is refused here.
 */
export async function prepareToSend(
  document: { prepareRequest(plan: RequestPlan): Promise<SignedFile> },
  typed: RequestDraft,
  { byHand = false, identity }: { byHand?: boolean; identity?: string } = {},
): Promise<PreparedRequest> {
  const draft = settleDraft(typed);
  if (!typed.title?.trim()) draft.title = await defaultTitleOf(draft);
  const key = byHand ? undefined : await keyOf(identity);
  const { tail, sha256 } = await document.prepareRequest({
    roles: draft.signers.map(({ role }) => ({ name: role })),
    fields: draft.fields,
    title: typed.title?.trim() ? draft.title : undefined,
    language: draft.language,
    recipient: key?.recipient,
  });
  return { draft, file: { tail, sha256 }, key };
}

/** Refuses a file that this server will not carry. `size` is the file's, or its ciphertext's. */
export function mustBeCarriable({ files }: ConsentAnswer, size: number): void {
  if (!files) refuse('files_off', 'This server carries no files. Pass the file by hand instead.');
  const megabytes = (bytes: number): number => Math.ceil(bytes / 1e5) / 10;
  if (size > files.max_bytes)
    refuse(
      'file_too_large',
      `This file has ${megabytes(size)} MB, ` +
        `and the server carries ${megabytes(files.max_bytes)} MB ` +
        'at most. Make it smaller, or pass it by hand.',
      { max: megabytes(files.max_bytes) },
    );
}

/**
 * Encrypts the prepared file, uploads it, and creates the request. Nobody is mailed. After a
 * failure it can be called again with the same arguments.
 *
 * @example
 * const prepared = await prepareToSend(document, draft);
 * const outgoing = { file: new OutgoingFile(source), name: 'lease.pdf' };
 * const { link } = await sendRequest(api, login.token, prepared, outgoing);
 */
export async function sendRequest(
  api: Api,
  bearer: string,
  prepared: PreparedRequest,
  { file, name, password }: Outgoing,
  options: SendOptions = {},
): Promise<SentRequest> {
  const { idempotencyKey } = options;
  if (idempotencyKey !== undefined && !/^[ -~]{1,255}$/.test(idempotencyKey))
    refuse('invalid_idempotency_key', 'An idempotency key is 1 to 255 printable ASCII characters.');
  if (!prepared.key) throw new Error('This request was prepared to be passed by hand.');
  const { identity, recipient } = prepared.key;
  const about = { name: safeFileName(name), password: await file.passwordToShare(password) };
  const size = await file.encrypt(prepared.file.tail, recipient);
  const upload = await api.call<UploadAnswer>('POST', '/api/uploads', { bearer, body: { size } });
  await uploadPieces(api, upload, { size, next: (length) => file.next(length) }, options);
  const carriage = {
    file: { upload_id: upload.upload_id },
    about: await encryptAbout(about, recipient),
  };
  const request = await create(api, bearer, prepared, carriage, idempotencyKey).catch(
    (error: unknown) => sentBefore(error, new SentRequests(api, bearer), identity),
  );
  if (!isCarried(request)) refuse('unexpected_answer', 'The server did not take the file.');
  const link = formatLink({ server: api.origin, token: request.link_token, identity });
  return { request, link, identity };
}

/**
 * Each try has an upload of its own, so the server takes a repeat for another body. A request that
 * this identity opens was made by an earlier try all the same.
 */
async function sentBefore(
  error: unknown,
  requests: SentRequests,
  identity: string,
): Promise<RequestAnswer> {
  if (!(error instanceof ApiError) || error.code !== 'idempotency_key_reused') throw error;
  const request = await requests.get(String(error.answer.request_id));
  if (!request.about) throw error;
  await decryptAbout(request.about, identity).catch(() => Promise.reject(error));
  return request;
}

/** The server mails the invitations, and the sender passes on the prepared file. */
export function sendRequestByHand(
  api: Api,
  bearer: string,
  prepared: PreparedRequest,
): Promise<RequestAnswer> {
  return create(api, bearer, prepared, {});
}

async function create(
  api: Api,
  bearer: string,
  { draft, file }: PreparedRequest,
  carriage: object,
  idempotencyKey?: string,
): Promise<RequestAnswer> {
  const body = {
    title: draft.title,
    sender_name: draft.senderName,
    language: draft.language,
    document_sha256: file.sha256,
    prepared: true,
    recipients: draft.signers.map(({ name, email, language }) => ({
      name,
      email,
      language,
      fields: [],
    })),
    message: draft.message,
    copies: draft.copies?.length ? draft.copies : undefined,
    order: draft.order,
    expires_at: draft.expiresAt,
    remind_every_days: draft.remindEveryDays,
    ...carriage,
  };
  try {
    const options = { bearer, body, idempotencyKey, once: idempotencyKey === undefined };
    return await api.call<RequestAnswer>('POST', '/api/requests', options);
  } catch (error) {
    if (!hasCode(error, 'unreachable')) throw error;
    // Perhaps only the answer was lost. A prepared file has random bytes, so its hash tells.
    const { requests } = await new SentRequests(api, bearer).list();
    const made = requests.find(({ document_sha256 }) => document_sha256 === file.sha256);
    if (!made) throw error;
    return made;
  }
}
