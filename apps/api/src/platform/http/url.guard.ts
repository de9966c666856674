import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import type { Request } from 'express';
import { bearerOf } from './bearer.ts';
import { dtoOf, type Dto } from './dto.ts';
import { guardSpecsOf } from './operation.ts';
import { DtoPipe } from './validation.pipe.ts';

interface Expected {
  needsBearer: boolean;
  path?: Dto;
  query?: Dto;
}

/**
 * Refuses a malformed path or query. Nest runs pipes after guards, but a route's guards read the
 * path, and a request that names nothing should not use up a limit or a nonce.
 */
@Injectable()
export class UrlGuard implements CanActivate {
  private readonly pipe = new DtoPipe();
  private readonly byHandler = new WeakMap<object, Expected>();

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<Request>();
    const { needsBearer, path, query } = this.expectedBy(context);
    // A missing token is named first.
    if (needsBearer) bearerOf(request);
    if (path) await this.pipe.transform(request.params, { type: 'param', metatype: path });
    if (query) await this.pipe.transform(request.query, { type: 'query', metatype: query });
    return true;
  }

  private expectedBy(context: ExecutionContext): Expected {
    const handler = context.getHandler();
    const expected = this.byHandler.get(handler) ?? {
      needsBearer: guardSpecsOf(handler).some(({ bearer }) => bearer),
      path: dtoOf(context.getClass(), handler.name, RouteParamtypes.PARAM),
      query: dtoOf(context.getClass(), handler.name, RouteParamtypes.QUERY),
    };
    this.byHandler.set(handler, expected);
    return expected;
  }
}
