// What runs for every request, pages included, before Nest's router.
import { randomUUID } from 'node:crypto';
import { FreeSignError } from '@freesign/crypto';
import type { Request, RequestHandler } from 'express';
import type { Log } from '../observability/log.ts';
import type { Metrics } from '../observability/metrics.ts';
import { readBody, RefusedBody } from './body.ts';
import { sendError } from './errors.ts';
import type { PageHandler } from './pages.ts';

const API_FOLDERS = new Set([
  ...['api', 'mcp', 'evidence', '.well-known', 'healthz', 'readyz', 'metrics'],
  ...['openapi.json', 'freesign-trust.fdf', 'checkpoint', 'checkpoint.vkey'],
]);

const isRead = ({ method }: Request): boolean => method === 'GET' || method === 'HEAD';

/** Ids, codes, hashes and tokens all unlock something, so a log line shows none of them. */
const redacted = (path: string): string =>
  path
    .replace(/[^/]*(?:[0-9a-f]{16}|sf_|@|%|AGE-SECRET-KEY)[^/]*/gi, '*')
    .replace(/(?<=\/(?:sign|d|uploads)\/+)[^/]+/gi, '*')
    .slice(0, 200);

/** Gives a request its id, and counts and logs its answer. */
export function observeRequests(log: Log, metrics: Metrics): RequestHandler {
  return (request, response, next) => {
    const { path, method } = request;
    const id = randomUUID();
    const started = performance.now();
    response.setHeader('x-request-id', id);
    response.setHeader('x-content-type-options', 'nosniff');
    response.on('finish', () => {
      const status = response.statusCode;
      metrics.answers.inc({ status });
      if (!log.isVerbose) return;
      const ms = Math.round(performance.now() - started);
      log.info('request', { request_id: id, method, path: redacted(path), status, ms });
    });
    next();
  };
}

/** Reads the body, and turns a document away on every route. */
export const parseBodies: RequestHandler = async (request, response, next) => {
  if (isRead(request) && !request.headers['content-length']) return next();
  const body = await readBody(request);
  if (!request.complete) response.setHeader('connection', 'close');
  if (body instanceof RefusedBody && body.code === 'pdf_not_accepted') {
    return sendError(response, body);
  }
  request.body = body;
  next();
};

/** Hands whatever is not the API's to the web app, where there is one. */
export function routePages(pages: PageHandler | undefined): RequestHandler {
  return (request, response, next) => {
    if (!pages || API_FOLDERS.has(request.path.split('/')[1] ?? '')) {
      response.setHeader('cache-control', 'no-store');
      return next();
    }
    if (isRead(request)) return pages(request, response);
    response.setHeader('allow', 'GET, HEAD');
    const message = 'Pages can only be read. /openapi.json lists the API.';
    sendError(response, new FreeSignError('method_not_allowed', message));
  };
}
