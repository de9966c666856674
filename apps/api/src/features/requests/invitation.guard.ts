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
import { Requests, type Invitee } from './requests.ts';

type GuardedRequest = Request & { invitee?: Invitee };

/** What a link's token can be refused with. */
export const LINK_ERRORS = ['invitation_not_found', 'invitation_replaced'];

@Injectable()
class InvitationGuard implements CanActivate {
  constructor(private readonly requests: Requests) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const http = context.switchToHttp().getRequest<GuardedRequest>();
    http.invitee = await this.requests.ofInvitation(String(http.params.token));
    return true;
  }
}

/** Admits only a caller who has a recipient's link token, as `token` in the path. */
export function NeedsInvitation(): MethodDecorator {
  return applyDecorators(
    UseGuards(InvitationGuard),
    Documented({ errors: [...LINK_ERRORS, 'request_is_carried'] }),
  );
}

/** The recipient whom `NeedsInvitation` admitted, with their request. */
export const CurrentInvitee = createParamDecorator(
  (_: unknown, context: ExecutionContext) =>
    context.switchToHttp().getRequest<GuardedRequest>().invitee,
);
