// The steps that a carried turn has besides a ceremony's.
import { generateDeviceKey, type DeviceKey } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import type { CodeVerifiedAnswer, LinkAnswer, UploadAnswer } from '@freesign/evidence';
import { bytesSource } from '@freesign/pdf';
import type { Api } from '../api.ts';
import type { CeremonyRecord, Signer } from '../ceremony-record.ts';
import { post, type StepContext } from '../steps/context.ts';
import { payloadOf } from '../steps/payload.ts';
import { openSession, recipientAt } from './party-session.ts';
import { uploadPieces } from './upload.ts';

/** Throws, with the reason, unless this recipient can sign now. */
export function mustBeAbleToSign(request: LinkAnswer, position: number): void {
  const { state, may_sign } = recipientAt(request, position);
  if (state === 'signed') refuse('already_signed', 'You have signed this already.');
  if (request.status !== 'pending')
    refuse('request_closed', `This request is ${request.status}. Ask the sender for a new one.`, {
      reason: request.status,
    });
  if (may_sign) return;
  const name = request.recipients.find((each) => each.may_sign)?.name;
  refuse(
    'not_your_turn',
    `${name ?? 'Someone else'} signs before you. You will get a mail when it is your turn.`,
    name ? { reason: 'named', name } : undefined,
  );
}

/** A new envelope on the version that `request` names. */
export async function newCeremony(
  api: Api,
  token: string,
  request: LinkAnswer,
  position: number,
  key?: DeviceKey,
): Promise<CeremonyRecord> {
  const session = await openSession(api, token, request, { position, purpose: 'sign', key });
  return {
    version: 1,
    envelopeId: session.envelopeId,
    documentSha256: request.version.sha256,
    sessionKey: session.key,
    signingKey: await generateDeviceKey(),
  };
}

/** Has a code that was verified under the same session key count for this envelope. */
export async function moveCode(
  context: StepContext,
  from: { from_envelope_id: string } | { sender_token: string },
  { intent, consent }: Pick<Signer, 'intent' | 'consent'>,
): Promise<CeremonyRecord> {
  const answer = await post<CodeVerifiedAnswer>(context, 'otp/move', 'otp.verify', { body: from });
  const { signer_id: id, email_hmac: emailHmac, otp_challenge_id, otp_verified_at } = answer;
  const signer = { id, emailHmac, intent, consent };
  const payload = payloadOf(context, signer, { otp_challenge_id, otp_verified_at });
  return { ...context.record, signer, payload };
}

/** Once this returns, the part is durable on the server. A repeat replaces it. */
export async function storePart(
  context: StepContext,
  encrypted: Uint8Array,
  finalSha256: string,
): Promise<void> {
  const size = encrypted.length;
  const upload = await post<UploadAnswer>(context, 'uploads', 'upload', { body: { size } });
  const source = bytesSource(encrypted);
  let offset = 0;
  const next = (length: number): Promise<Uint8Array> => {
    offset += length;
    return source.read(offset - length, length);
  };
  await uploadPieces(context.api, upload, { size, next });
  const body = { upload_id: upload.upload_id, final_pdf_sha256: finalSha256 };
  await post(context, 'part', 'part', { body });
}
