import type { Request, Response } from 'express';
import type { Logo } from '../settings/logo.ts';

export const LOGO_PATH = '/logo.png';

/** What the pages need in order to show the logo. */
export function describeLogo({ version, width, height, isWordmark }: Logo): object {
  return { url: `${LOGO_PATH}?v=${version}`, width, height, isWordmark };
}

export function sendLogo(logo: Logo, request: Request, response: Response): void {
  // While a new logo is rolled out, a process may be asked for one that it does not have yet.
  const isNamed = request.query.v === logo.version;
  response.setHeader('cache-control', isNamed ? 'public, max-age=31536000, immutable' : 'no-cache');
  response.type('png').send(logo.png);
}
