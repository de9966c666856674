import { randomUUID } from 'node:crypto';
import { FreeSignError, hasCode } from '@freesign/crypto';
import type { Request, RequestHandler, Response } from 'express';
import type { Log } from '../observability/log.ts';
import type { Metrics } from '../observability/metrics.ts';
import { readBody } from './body.ts';
import { sendError } from './errors.ts';

export type PageHandler = (request: Request, response: Response) => Promise<void>;

const API_PATH =
  /^\/(api|mcp|evidence|\.well-known|healthz|readyz|metrics|openapi\.json|freesign-trust\.fdf)(\/|$)/;

/** Ids, codes, hashes and tokens all unlock something, so a log line shows none of them. */
const redacted = (path: string): string =>
  path.replace(/[^/]*(?:[0-9a-f]{16}|sf_|@|%)[^/]*|(?<=\/sign\/)[^/]+/gi, '*').slice(0, 200);

/** Runs first for every request: it logs, reads the body, turns documents away, and hands pages to the web app. */
export function firstMiddleware(
  log: Log,
  metrics: Metrics,
  pages: PageHandler | undefined,
): RequestHandler {
  return async (request, response, next) => {
    const [id, { path, method }, started] = [randomUUID(), request, performance.now()];
    response.setHeader('x-request-id', id);
    response.setHeader('x-content-type-options', 'nosniff');
    response.on('finish', () => {
      const [status, ms] = [response.statusCode, Math.round(performance.now() - started)];
      metrics.answers.inc({ status });
      if (log.isVerbose)
        log.info('request', { request_id: id, method, path: redacted(path), status, ms });
    });
    const isRead = method === 'GET' || method === 'HEAD';
    const body = isRead && !request.headers['content-length'] ? undefined : await readBody(request);
    if (body && !request.complete) response.setHeader('connection', 'close');
    if (body && 'refusal' in body && hasCode(body.refusal, 'pdf_not_accepted'))
      return sendError(response, body.refusal);
    if (pages && !API_PATH.test(path)) {
      return isRead
        ? pages(request, response)
        : sendError(response.setHeader('allow', 'GET, HEAD'), readOnly());
    }
    request.body = body;
    response.setHeader('cache-control', 'no-store');
    next();
  };
}

const readOnly = (): FreeSignError =>
  new FreeSignError('method_not_allowed', 'Pages can only be read. /openapi.json lists the API.');
