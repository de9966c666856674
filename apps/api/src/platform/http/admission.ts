import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';

const requestOf = (context: ExecutionContext): Request => context.switchToHttp().getRequest();

/**
 * Carries whom a guard admitted to the route's handler. Each kind of caller has its own, so that a
 * handler behind the wrong guard gets nobody, and never a caller of another kind.
 */
export class Admission<Admitted> {
  private readonly byRequest = new WeakMap<Request, Admitted>();

  /** Decorates the handler's parameter. */
  readonly parameter = createParamDecorator((_: unknown, context: ExecutionContext) =>
    this.byRequest.get(requestOf(context)),
  );

  /** A guard's `canActivate`. `identify` refuses by throwing. */
  async admit(
    context: ExecutionContext,
    identify: (request: Request) => Promise<Admitted>,
  ): Promise<boolean> {
    const request = requestOf(context);
    this.byRequest.set(request, await identify(request));
    return true;
  }
}
