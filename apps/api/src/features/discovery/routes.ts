// Reads the routes from the decorators that serve them, so that their description cannot differ.
import { RequestMethod, type Type } from '@nestjs/common';
import { METHOD_METADATA, PATH_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import type { ModulesContainer } from '@nestjs/core';
import { dtoOf, type Dto } from '../../platform/http/dto.ts';
import {
  guardSpecsOf,
  operationSpecOf,
  type GuardSpec,
  type OperationSpec,
} from '../../platform/http/operation.ts';

export interface Route extends OperationSpec {
  /** In lowercase. */
  method: string;
  /** With `{name}` for a parameter. */
  path: string;
  guards: GuardSpec[];
  pathDto?: Dto;
  queryDto?: Dto;
  bodyDto?: Dto;
}

export function routesOf(modules: ModulesContainer): Route[] {
  const wrappers = [...modules.values()].flatMap(({ controllers }) => [...controllers.values()]);
  return wrappers.flatMap(({ metatype }) => {
    const controller = metatype as Type;
    const names = Object.getOwnPropertyNames(controller.prototype);
    return names.flatMap((name) => routeOf(controller, name) ?? []);
  });
}

function routeOf(controller: Type, name: string): Route | undefined {
  const handler: unknown = Object.getOwnPropertyDescriptor(controller.prototype, name)?.value;
  if (typeof handler !== 'function') return undefined;
  const method = Reflect.getMetadata(METHOD_METADATA, handler) as RequestMethod | undefined;
  if (method === undefined) return undefined;
  const spec = operationSpecOf(handler);
  if (!spec) throw new Error(`${controller.name}.${name} lacks its @Operation.`);

  const parts = [controller, handler].map((each) =>
    String(Reflect.getMetadata(PATH_METADATA, each)),
  );
  const segments = parts.join('/').split('/').filter(Boolean);
  return {
    ...spec,
    method: RequestMethod[method].toLowerCase(),
    path: `/${segments.join('/')}`.replace(/:(\w+)/g, '{$1}'),
    guards: guardSpecsOf(handler),
    pathDto: dtoOf(controller, name, RouteParamtypes.PARAM),
    queryDto: dtoOf(controller, name, RouteParamtypes.QUERY),
    bodyDto: dtoOf(controller, name, RouteParamtypes.BODY),
  };
}
