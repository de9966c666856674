import {
  applyDecorators,
  createParamDecorator,
  Injectable,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import type { Request } from 'express';
import { Documented } from '../../platform/http/operation.ts';
import { LINK_ERRORS } from './invitation.guard.ts';
import { Requests, type Visitor } from './requests.ts';

type GuardedRequest = Request & { visitor?: Visitor };

@Injectable()
class VisitorGuard implements CanActivate {
  constructor(private readonly requests: Requests) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const http = context.switchToHttp().getRequest<GuardedRequest>();
    http.visitor = await this.requests.ofVisitor(String(http.params.token));
    return true;
  }
}

/** Admits only a caller who has a token of a carried request, as `token` in the path. */
export function NeedsLink(): MethodDecorator {
  return applyDecorators(
    UseGuards(VisitorGuard),
    Documented({ errors: [...LINK_ERRORS, 'link_replaced'] }),
  );
}

/** Whom `NeedsLink` admitted, with their request. */
export const CurrentVisitor = createParamDecorator(
  (_: unknown, context: ExecutionContext) =>
    context.switchToHttp().getRequest<GuardedRequest>().visitor,
);
