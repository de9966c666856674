import { applyDecorators, HttpCode, SetMetadata, UseGuards } from '@nestjs/common';
import type { ZodType } from 'zod';
import { RefusedBodyGuard } from './body.ts';

/** What /openapi.json cannot learn from a route's path, guards and DTO classes. */
export interface OperationSpec {
  summary: string;
  /** The JSON that it answers, or the media type of what it answers instead. */
  answer: ZodType | string;
  /** The codes with which its handler refuses. */
  errors?: readonly string[];
  /** Its body is bytes, not JSON. */
  takesBytes?: boolean;
  /** Its body and some of its errors are JSON-RPC's, not ours. */
  isJsonRpc?: boolean;
}

/** What a guard asks of a request, and how it refuses. */
export interface GuardSpec {
  errors: readonly string[];
  /** The JSON Schema of each header that it needs. */
  headers?: Record<string, object>;
  optionalHeaders?: Record<string, object>;
  /** It needs a Bearer token. */
  bearer?: boolean;
}

const OPERATION = 'freesign:operation';
const GUARDS = 'freesign:guards';

/**
 * Describes a route. Success is 200 on every route, POST included. It stands above the route's
 * guards: decorators apply from the bottom up, and a refused body must be named after those.
 */
export function Operation(spec: OperationSpec): MethodDecorator {
  return applyDecorators(HttpCode(200), UseGuards(RefusedBodyGuard), SetMetadata(OPERATION, spec));
}

/** Goes beside `UseGuards`, so that each route with that guard lists what it adds. */
export function Documented(spec: GuardSpec): MethodDecorator {
  return (_target, _key, { value }) => {
    const handler = value as object;
    Reflect.defineMetadata(GUARDS, [...guardSpecsOf(handler), spec], handler);
  };
}

export function operationSpecOf(handler: object): OperationSpec | undefined {
  return Reflect.getMetadata(OPERATION, handler) as OperationSpec | undefined;
}

export function guardSpecsOf(handler: object): GuardSpec[] {
  return (Reflect.getMetadata(GUARDS, handler) as GuardSpec[] | undefined) ?? [];
}
