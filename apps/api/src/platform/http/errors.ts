import { FreeSignError, type ErrorParams } from '@freesign/crypto';
import { Erased } from '@freesign/domain';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { Response } from 'express';
import { isOutage } from '../database/outage.ts';
import { Log } from '../observability/log.ts';
import { statusOf } from './statuses.ts';

/** A refusal whose answer holds more than the code and the message. */
export class DetailedError extends FreeSignError {
  constructor(
    code: string,
    message: string,
    readonly details: Record<string, unknown>,
    params?: ErrorParams,
  ) {
    super(code, message, { params });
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
  if (!isOutage(error)) return undefined;
  const message = 'The database is away. Try again shortly.';
  return new FreeSignError('store_unavailable', message, { cause: error });
}

/** What a refusal's answer holds beside the code and the message. */
export function detailsOf(error: FreeSignError): Record<string, unknown> {
  if (error instanceof Erased) return { erased_at: error.erasedAt };
  return error instanceof DetailedError ? error.details : {};
}

export function sendError(response: Response, error: FreeSignError): void {
  const details = detailsOf(error);
  const status = statusOf(error.code);
  if (status === 503 || 'retry_after_seconds' in details) {
    response.setHeader('retry-after', Number(details.retry_after_seconds ?? 2));
  }
  const answer = { error: error.code, message: error.message, params: error.params, ...details };
  response.status(status).type('json').json(answer);
}

/** Answers every error as `{error, message}`, and logs those that are not the caller's. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const fields = { request_id: response.getHeader('x-request-id') };
    const refusal = asRefusal(error);
    if (!refusal) this.log.error('A request failed.', error, fields);
    else if (statusOf(refusal.code) >= 500) this.log.warn(refusal.code, refusal.cause, fields);

    if (response.headersSent) {
      response.end();
    } else if (refusal) {
      sendError(response, refusal);
    } else {
      const message = 'The server failed. Tell its operator the request id.';
      response.status(500).json({ error: 'internal_error', message, ...fields });
    }
  }
}
