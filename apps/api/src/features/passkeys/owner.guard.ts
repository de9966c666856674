import {
  applyDecorators,
  Injectable,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { Admission } from '../../platform/http/admission.ts';
import { bearerOf } from '../../platform/http/bearer.ts';
import { Documented } from '../../platform/http/operation.ts';
import { PasskeyOwners } from './passkey-owners.ts';

const admission = new Admission<string>();

@Injectable()
class OwnerGuard implements CanActivate {
  constructor(private readonly owners: PasskeyOwners) {}

  canActivate(context: ExecutionContext): Promise<boolean> {
    return admission.admit(context, (http) => this.owners.identify(bearerOf(http)));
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
export const OwnerEmail = admission.parameter;
