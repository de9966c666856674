import type { IncomingMessage } from 'node:http';
import { sha256Hex } from '@freesign/crypto';
import type { Origin } from '@freesign/domain';
import type { Fingerprint } from '@freesign/evidence';
import {
  createParamDecorator,
  Injectable,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import proxyAddress from 'proxy-addr';
import { Secrets } from '../keys/secrets.ts';
import { Log } from '../observability/log.ts';
import { Settings } from '../settings/settings.ts';
import { countryOf, fingerprintOf } from './fingerprint.ts';
import { untrustedProxy } from './forwarded.ts';

/** Who is asking, as far as the connection and the proxies that we trust can tell. */
export interface Caller extends Origin {
  ip: string;
  fingerprint: Fingerprint;
}

type IdentifiedRequest = IncomingMessage & { identifyCaller(): Caller };

/** The first guard of every route. It refuses nobody, and does its work only when asked. */
@Injectable()
export class CallerGuard implements CanActivate {
  private hasWarned = false;

  constructor(
    private readonly settings: Settings,
    private readonly secrets: Secrets,
    private readonly log: Log,
  ) {}

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<IdentifiedRequest>();
    let caller: Caller | undefined;
    request.identifyCaller = () => {
      caller ??= this.identify(request);
      return caller;
    };
    return true;
  }

  private identify(request: IncomingMessage): Caller {
    const { isTrustedProxy } = this.settings;
    const { headers, socket } = request;
    const isProxied = isTrustedProxy(socket.remoteAddress ?? '', 0);
    const address = proxyAddress(request, isTrustedProxy) ?? '';
    const ip = address.replace(/^::ffff:(?=\d+\.)/, '').slice(0, 45);
    if (!isProxied && headers['x-forwarded-for']) this.warnOfProxy(ip);
    const agent = headers['user-agent'];
    return {
      ip,
      fingerprint: fingerprintOf(headers, ip, isProxied),
      ipHash: this.secrets.hmac('ip', ip),
      userAgentHash: agent ? sha256Hex(agent) : null,
      country: isProxied ? countryOf(headers) : null,
    };
  }

  /** Only behind TLS is there sure to be a proxy. Elsewhere the header may be the caller's own. */
  private warnOfProxy(address: string): void {
    if (this.hasWarned || !this.settings.publicUrl.startsWith('https:')) return;
    this.hasWarned = true;
    const { says, ...fields } = untrustedProxy(address);
    this.log.warn(says, undefined, fields);
  }
}

export const callerOf = (context: ExecutionContext): Caller =>
  context.switchToHttp().getRequest<IdentifiedRequest>().identifyCaller();

/** A controller's parameter: the Caller. */
export const CurrentCaller = createParamDecorator((_: unknown, context) => callerOf(context));
