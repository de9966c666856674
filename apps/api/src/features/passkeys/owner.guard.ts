import {
  applyDecorators,
  createParamDecorator,
  Injectable,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import type { Request } from 'express';
import { bearerOf } from '../../platform/http/bearer.ts';
import { Documented } from '../../platform/http/operation.ts';
import { PasskeyOwners } from './passkey-owners.ts';

type GuardedRequest = Request & { ownerEmail?: string };

@Injectable()
class OwnerGuard implements CanActivate {
  constructor(private readonly owners: PasskeyOwners) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const http = context.switchToHttp().getRequest<GuardedRequest>();
    http.ownerEmail = await this.owners.identify(bearerOf(http));
    return true;
  }
}

/** Admits only a caller whose Bearer token came from `/api/passkeys/otp/verify`. */
export function NeedsOwner(): MethodDecorator {
  return applyDecorators(
    UseGuards(OwnerGuard),
    Documented({ errors: ['unauthorized'], bearer: true }),
  );
}

/** The address of the person whom `NeedsOwner` admitted. */
export const OwnerEmail = createParamDecorator(
  (_: unknown, context: ExecutionContext) =>
    context.switchToHttp().getRequest<GuardedRequest>().ownerEmail,
);
