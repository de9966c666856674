import { FreeSignError } from '@freesign/crypto';
import type { SessionAction } from '@freesign/domain';
import {
  applyDecorators,
  createParamDecorator,
  Get,
  HttpCode,
  Post,
  SetMetadata,
  type ExecutionContext,
} from '@nestjs/common';
import type { Request } from 'express';
import type { ZodType } from 'zod';
import type { Caller } from './caller.ts';
import type { Limit } from './rate-limits.ts';
import type { Dto, Rule } from './validation.ts';

/** All that is said of a route. The gate enforces it and /openapi.json is written from it, so the two cannot differ. */
export interface OperationSpec {
  route: `${'GET' | 'POST'} /${string}`;
  summary: string;
  /** Rules for the path's and the query's parameters. */
  parameters?: Record<string, Rule>;
  session?: SessionAction;
  /** Needs a Bearer token. */
  bearer?: boolean;
  /** For each IP address. */
  limit?: Limit;
  body?: Dto;
  /** The JSON that it answers, or the media type of what it answers instead. */
  answer: ZodType | string;
  errors?: readonly string[];
  /** Its body and some of its errors are JSON-RPC's, not ours. */
  isJsonRpc?: boolean;
}

/** What the gate has made of a request. */
export interface Call<Body = undefined, Parameter extends string = 'envelope_id'> {
  parameters: Record<Parameter, string>;
  body: Body;
  caller: Caller;
  /** The Bearer token, where the route takes one. Its handler judges it. */
  bearer: string;
}

export const OPERATION = 'freesign:operation';

export const ALL_OPERATIONS: OperationSpec[] = [];

export function Operation(spec: OperationSpec): MethodDecorator {
  ALL_OPERATIONS.push(spec);
  const [method, template = ''] = spec.route.split(' ');
  const path = template.replace(/\{(\w+)\}/g, ':$1');
  return applyDecorators(
    method === 'GET' ? Get(path) : Post(path),
    HttpCode(200),
    SetMetadata(OPERATION, spec),
  );
}

export type GatedRequest = Request & { call?: Call<unknown, string> };

export const Called = createParamDecorator(
  (_: unknown, context: ExecutionContext) => context.switchToHttp().getRequest<GatedRequest>().call,
);

export function checkParameters(
  { parameters = {} }: OperationSpec,
  request: Request,
): Record<string, string> {
  const values: Record<string, string> = {};
  for (const [name, rule] of Object.entries(parameters)) {
    const value = request.params[name] ?? request.query[name];
    if (value === undefined && rule.isOptional) continue;
    if (!rule.accepts(value))
      throw new FreeSignError(rule.code ?? `invalid_${name}`, `${name} must be ${rule.expected}.`);
    values[name] = value as string;
  }
  return values;
}
