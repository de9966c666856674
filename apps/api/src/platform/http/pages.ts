import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { isIPv6, type Socket } from 'node:net';
import { join } from 'node:path';
import { languageOf } from '@freesign/messages';
import type { Request, Response } from 'express';
import type { Settings } from '../settings/settings.ts';
import { compressedFiles } from './compressed-files.ts';
import { sendEmbedScript } from './embed-script.ts';
import { describeLogo, LOGO_PATH, sendLogo } from './logo.ts';

const TURNSTILE = 'https://challenges.cloudflare.com';
const SAME_FOR_ALL = /^\/(_next|generated|messages)\//;

/** The policy is what makes "nothing leaves the browser" enforced rather than promised. */
function contentPolicy(nonce: string, usesTurnstile: boolean, ancestors: string[]): string {
  const otherScripts = usesTurnstile ? ` ${TURNSTILE}` : '';
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}' 'wasm-unsafe-eval'${otherScripts}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' blob: data:",
    "font-src 'self' data:",
    `frame-src ${usesTurnstile ? TURNSTILE : "'none'"}`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    `frame-ancestors ${ancestors.join(' ') || "'none'"}`,
  ].join('; ');
}

const localUrlOf = ({ localAddress = '', localPort }: Socket): string =>
  `http://${isIPv6(localAddress) ? `[${localAddress}]` : localAddress}:${localPort}`;

/** Next.js replaces `Vary`, so ours is added as the headers go out. */
function varyByLanguage(response: Response): void {
  const writeHead = response.writeHead.bind(response);
  response.writeHead = ((...head: Parameters<typeof writeHead>) => {
    response.vary('Accept-Language').vary('Cookie');
    return writeHead(...head);
  }) as Response['writeHead'];
}

export type PageHandler = (request: Request, response: Response) => Promise<void>;

export interface Pages {
  handle: PageHandler;
  close(): Promise<void>;
}

interface NextServer {
  prepare(): Promise<void>;
  getRequestHandler(): PageHandler;
  close(): Promise<void>;
}

async function startNext(folder: string): Promise<NextServer> {
  const createServer = (await import('next')).default as unknown as (options: object) => NextServer;
  const server = createServer({ dev: false, dir: folder, quiet: true });
  await server.prepare();
  return server;
}

/**
 * The built web app, mounted on the API's port. Next.js takes a third of a start, so it is loaded
 * for the first page: a restart answers sooner, and a process that serves only the API is smaller.
 */
export async function openPages(folder: string, settings: Settings): Promise<Pages> {
  Object.assign(process.env, { NEXT_TELEMETRY_DISABLED: '1', NODE_ENV: 'production' });
  let starting: Promise<NextServer> | undefined;
  const next = (): Promise<NextServer> => {
    starting ??= startNext(folder).catch((error: unknown) => {
      starting = undefined;
      throw error;
    });
    return starting;
  };
  // A missing build must stop the start, and Next.js says what is missing.
  if (!existsSync(join(folder, '.next', 'BUILD_ID'))) await next();
  const { read, logo } = settings;
  const sendCompressed = compressedFiles(folder);
  const handle: PageHandler = async (request, response) => {
    if (logo && request.path === LOGO_PATH) return sendLogo(logo, request, response);
    if (request.path === '/embed.js') return sendEmbedScript(response, folder, settings);
    const policy = contentPolicy(
      randomBytes(16).toString('base64'),
      read.text('TURNSTILE_SITE_KEY') !== undefined,
      request.path === '/embed' ? settings.embedOrigins : [],
    );
    // Next.js takes its scripts' nonce from the request's policy. The pages learn of the
    // deployment the same way.
    request.headers['content-security-policy'] = policy;
    request.headers['x-freesign-site'] = encodeURIComponent(
      JSON.stringify({
        name: settings.serviceName,
        url: settings.publicUrl,
        localUrl: localUrlOf(request.socket),
        embedOrigins: settings.embedOrigins,
        retention: { unsignedDays: settings.unsignedDays, days: settings.retentionDays },
        accent: settings.accent,
        logo: logo && describeLogo(logo),
        operator: {
          name: read.text('OPERATOR_NAME'),
          contact: read.text('OPERATOR_CONTACT'),
          address: read.text('OPERATOR_ADDRESS'),
        },
      }),
    );
    // A layout cannot read the query, and has to write the language into the first tag.
    const { lang } = request.query;
    request.headers['x-freesign-lang'] = languageOf(typeof lang === 'string' ? lang : '') ?? '';
    // Nor does it know the path, which says what messages the page needs.
    request.headers['x-freesign-path'] = request.path;
    if (!SAME_FOR_ALL.test(request.path)) varyByLanguage(response);
    response.setHeader('content-security-policy', policy);
    response.setHeader('referrer-policy', 'strict-origin');
    if (settings.publicUrl.startsWith('https:'))
      response.setHeader('strict-transport-security', 'max-age=31536000');
    // After the policy, since a worker obeys the one that comes with its script.
    if (sendCompressed(request, response)) return;
    return (await next()).getRequestHandler()(request, response);
  };
  return { handle, close: async () => (await starting?.catch(() => undefined))?.close() };
}
