// What class-validator knows about a DTO class. Refusals and /openapi.json both follow from it.
import type { Type } from '@nestjs/common';
import { PARAMTYPES_METADATA, ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import type { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { getMetadataStorage, type MetadataStorage } from 'class-validator';

export type Dto = new () => object;

/** One decorator on one member. */
export type Constraint = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];

export function constraintsByMember(dto: Dto): Record<string, Constraint[]> {
  const storage = getMetadataStorage();
  return storage.groupByPropertyName(storage.getTargetValidationMetadatas(dto, '', true, false));
}

/** The code with which a wrong value of this member is refused. */
export function errorCodeOf(dto: Dto, member: string): string {
  for (const { context } of constraintsByMember(dto)[member] ?? []) {
    const code = (context as { code?: string } | undefined)?.code;
    if (code) return code;
  }
  return `invalid_${member}`;
}

/** How many characters a member that people type may have. */
export function maxLengthOf(dto: Dto, member: string): number | undefined {
  const rules = constraintsByMember(dto)[member] ?? [];
  const rule = rules.find(({ name }) => name === 'isLine' || name === 'isMessage');
  return rule?.constraints[0] as number | undefined;
}

/** The class of the parameter that has `@Param()`, `@Query()` or `@Body()`. */
export function dtoOf(controller: Type, name: string, source: RouteParamtypes): Dto | undefined {
  type Parameters = Record<string, { index: number }> | undefined;
  const parameters = Reflect.getMetadata(ROUTE_ARGS_METADATA, controller, name) as Parameters;
  const types = Reflect.getMetadata(PARAMTYPES_METADATA, controller.prototype, name) as Dto[];
  for (const [key, { index }] of Object.entries(parameters ?? {})) {
    if (key.startsWith(`${source}:`) && types[index] !== Object) return types[index];
  }
  return undefined;
}
