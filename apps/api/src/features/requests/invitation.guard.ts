import {
  applyDecorators,
  Injectable,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { Admission } from '../../platform/http/admission.ts';
import { Documented } from '../../platform/http/operation.ts';
import { Requests, type Invitee } from './requests.ts';

const admission = new Admission<Invitee>();

/** What a link's token can be refused with. */
export const LINK_ERRORS = ['invitation_not_found', 'invitation_replaced'];

@Injectable()
class InvitationGuard implements CanActivate {
  constructor(private readonly requests: Requests) {}

  canActivate(context: ExecutionContext): Promise<boolean> {
    return admission.admit(context, (http) =>
      this.requests.ofInvitation(String(http.params.token)),
    );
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
export const CurrentInvitee = admission.parameter;
