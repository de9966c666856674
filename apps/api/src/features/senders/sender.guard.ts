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
import { Senders, type Sender } from './senders.ts';

type GuardedRequest = Request & { sender?: Sender };

@Injectable()
class SenderGuard implements CanActivate {
  constructor(private readonly senders: Senders) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const http = context.switchToHttp().getRequest<GuardedRequest>();
    http.sender = await this.senders.identify(bearerOf(http));
    return true;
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
export const CurrentSender = createParamDecorator(
  (_: unknown, context: ExecutionContext) =>
    context.switchToHttp().getRequest<GuardedRequest>().sender,
);
