import type { IncomingMessage } from 'node:http';
import { FreeSignError } from '@freesign/crypto';
import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { ServiceFinding } from '../checkup/finding.ts';
import { Settings } from '../settings/settings.ts';

const PROXY_HEADER =
  /^(forwarded|via|x-forwarded-.*|x-real-ip|x-original-.*|cf-connecting-ip|true-client-ip)$/;

/** Whether a request shows any trace of a proxy, trusted or not. */
export function isForwarded(request: IncomingMessage, publicUrl: string): boolean {
  const { headers, httpVersion } = request;
  if (Object.keys(headers).some((name) => PROXY_HEADER.test(name))) return true;
  // A bare `proxy_pass` in nginx adds no header. It speaks HTTP/1.0, which no monitor does.
  if (httpVersion === '1.0') return true;
  // This server speaks no TLS, so what was sent to an https address has passed a proxy.
  const { protocol, host, hostname } = new URL(publicUrl);
  return protocol === 'https:' && [host, hostname].includes(headers.host?.toLowerCase() ?? '');
}

/** What the operator is told where the proxy at this address is not believed. */
export function untrustedProxy(address: string): Omit<ServiceFinding, 'service' | 'state'> {
  return {
    says:
      `Requests come from a proxy at ${address}, which is not trusted. So that address is ` +
      'sealed for every signer, and they all share one rate limit.',
    setting: 'TRUST_PROXY',
    remedy: `Add ${address} to TRUST_PROXY, and restart the server.`,
  };
}

/**
 * Keeps a route from those who come through a proxy. A rule in the proxy is not enough: it matches
 * one spelling of a path, and the router takes several.
 */
@Injectable()
export class DirectOnlyGuard implements CanActivate {
  constructor(private readonly settings: Settings) {}

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<IncomingMessage>();
    if (!isForwarded(request, this.settings.publicUrl)) return true;
    throw new FreeSignError(
      'not_found',
      "This is not served through a proxy. Ask the server's own port, over HTTP/1.1.",
    );
  }
}
