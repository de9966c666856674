import { FreeSignError } from '@freesign/crypto';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { Response } from 'express';
import { isOutage } from '../database/database.ts';
import type { Log } from '../observability/log.ts';

/** Every code that is not a 400. */
const CODES_BY_STATUS: Record<number, string[]> = {
  401: [
    ...[
      'session_signature_required',
      'session_signature_invalid',
      'session_action_mismatch',
      'session_nonce_invalid',
    ],
    ...['session_timestamp_invalid', 'session_nonce_replayed', 'session_not_bound', 'unauthorized'],
    ...['webauthn_assertion_failed', 'webauthn_credential_unknown'],
  ],
  403: ['turnstile_required', 'turnstile_failed', 'not_the_invited_address', 'origin_not_allowed'],
  404: [
    ...[
      'not_found',
      'envelope_not_found',
      'signer_not_found',
      'anchor_not_found',
      'proof_not_available',
    ],
    ...[
      'entry_not_found',
      'request_not_found',
      'recipient_not_found',
      'invitation_not_found',
      'block_not_found',
    ],
  ],
  405: ['method_not_allowed'],
  409: [
    ...[
      'session_already_bound',
      'signer_already_signed',
      'signer_not_signed',
      'already_sealed_with_different_byterange',
    ],
    ...[
      'already_finalized',
      'envelope_not_sealed',
      'envelope_not_finalized',
      'audit_chain_head_mismatch',
      'too_many_signers',
    ],
    ...[
      'variant_disabled',
      'too_many_passkeys',
      'request_closed',
      'request_not_completed',
      'not_your_turn',
      'already_signed',
    ],
    ...['wrong_revision', 'turn_not_done'],
  ],
  410: ['envelope_expired', 'invitation_replaced'],
  413: ['body_too_large'],
  415: ['pdf_not_accepted', 'unsupported_media_type'],
  429: ['otp_cooldown', 'otp_rate_limited', 'otp_locked', 'rate_limited'],
  502: ['mail_failed', 'tsa_failed', 'block_source_failed'],
  503: [
    'store_unavailable',
    'session_store_unavailable',
    'turnstile_unavailable',
    'ca_unavailable',
    'busy',
    'not_ready',
  ],
};

const STATUS_BY_CODE = new Map(
  Object.entries(CODES_BY_STATUS).flatMap(([status, codes]) =>
    codes.map((code) => [code, Number(status)]),
  ),
);

export const statusOf = (code: string): number => STATUS_BY_CODE.get(code) ?? 400;

/** A refusal whose answer holds more than the code and the message. */
export class DetailedError extends FreeSignError {
  constructor(
    code: string,
    message: string,
    readonly details: Record<string, unknown>,
  ) {
    super(code, message);
  }
}

/** The error as a caller may see it, or undefined for a fault of ours. */
export function asRefusal(error: unknown): FreeSignError | undefined {
  if (error instanceof FreeSignError) return error;
  if (error instanceof HttpException && error.getStatus() === 404) {
    return new FreeSignError('not_found', 'There is no such route. /openapi.json lists them.');
  }
  if (error instanceof URIError || (error instanceof HttpException && error.getStatus() === 400)) {
    return new FreeSignError('invalid_url', 'The address is not well formed.');
  }
  return isOutage(error)
    ? new FreeSignError('store_unavailable', 'The database is away. Try again shortly.', {
        cause: error,
      })
    : undefined;
}

export function sendError(response: Response, error: FreeSignError): void {
  const details = error instanceof DetailedError ? error.details : {};
  const status = statusOf(error.code);
  if (status === 503 || 'retry_after_seconds' in details)
    response.setHeader('retry-after', Number(details.retry_after_seconds ?? 2));
  response
    .status(status)
    .type('json')
    .json({ error: error.code, message: error.message, ...details });
}

@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const fields = { request_id: response.getHeader('x-request-id') };
    const refusal = asRefusal(error);
    if (!refusal) this.log.error('A request failed.', error, fields);
    else if (statusOf(refusal.code) >= 500) this.log.warn(refusal.code, refusal.cause, fields);
    if (response.headersSent) response.end();
    else if (refusal) sendError(response, refusal);
    else
      response.status(500).json({
        error: 'internal_error',
        message: 'The server failed. Tell its operator the request id.',
        ...fields,
      });
  }
}
