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
import { Senders, type Sender } from './senders.ts';

const admission = new Admission<Sender>();

@Injectable()
class SenderGuard implements CanActivate {
  constructor(private readonly senders: Senders) {}

  canActivate(context: ExecutionContext): Promise<boolean> {
    return admission.admit(context, (http) => this.senders.identify(bearerOf(http)));
  }
}

/** Admits only a caller whose Bearer token is a sender's JWT or API key. */
export function NeedsSender(): MethodDecorator {
  return applyDecorators(
    UseGuards(SenderGuard),
    Documented({ errors: ['unauthorized', 'sender_not_allowed'], bearer: true }),
  );
}

/** The sender whom `NeedsSender` admitted. */
export const CurrentSender = admission.parameter;
