import {
  applyDecorators,
  Injectable,
  SetMetadata,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { callerOf } from './caller.ts';
import { Documented } from './operation.ts';
import { networkOf, RateLimits, type Limit } from './rate-limits.ts';

const LIMIT = 'freesign:limit';

/** Holds each IP address to a limit on this route. */
export function Limited(limit: Limit): MethodDecorator {
  return applyDecorators(SetMetadata(LIMIT, limit), Documented({ errors: ['rate_limited'] }));
}

/** A global guard, so that it runs before those that do costly work. */
@Injectable()
export class LimitGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly limits: RateLimits,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const limit = this.reflector.get<Limit | undefined>(LIMIT, context.getHandler());
    if (limit) await this.limits.take({ limit, subject: networkOf(callerOf(context).ip) });
    return true;
  }
}
