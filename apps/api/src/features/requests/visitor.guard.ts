import {
  applyDecorators,
  Injectable,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { Admission } from '../../platform/http/admission.ts';
import { Documented } from '../../platform/http/operation.ts';
import { LINK_ERRORS } from './invitation.guard.ts';
import { Requests, type Visitor } from './requests.ts';

const admission = new Admission<Visitor>();

@Injectable()
class VisitorGuard implements CanActivate {
  constructor(private readonly requests: Requests) {}

  canActivate(context: ExecutionContext): Promise<boolean> {
    return admission.admit(context, (http) => this.requests.ofVisitor(String(http.params.token)));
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
export const CurrentVisitor = admission.parameter;
