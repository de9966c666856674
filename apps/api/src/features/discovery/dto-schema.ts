// The JSON Schema and the error codes that follow from a DTO class's decorators.
import { plainToInstance } from 'class-transformer';
import { ValidationTypes } from 'class-validator';
import {
  constraintsByMember,
  errorCodeOf,
  type Constraint,
  type Dto,
} from '../../platform/http/dto.ts';
import { BASE64URL } from '../../platform/http/validators.ts';

export type JsonSchema = Record<string, unknown>;

export interface Member {
  name: string;
  isRequired: boolean;
  schema: JsonSchema;
  errorCodes: string[];
}

const COORDINATE = { type: 'string', pattern: BASE64URL.source };

/** By a decorator's name in class-validator, from its first argument. */
const SCHEMAS: Record<string, (argument: unknown) => JsonSchema> = {
  isString: () => ({ type: 'string' }),
  isBoolean: () => ({ type: 'boolean' }),
  isInt: () => ({ type: 'integer' }),
  isNumber: () => ({ type: 'number' }),
  isObject: () => ({ type: 'object' }),
  isArray: () => ({ type: 'array' }),
  isIn: (choices) => ({ enum: choices }),
  min: (minimum) => ({ minimum }),
  max: (maximum) => ({ maximum }),
  maxLength: (maxLength) => ({ type: 'string', maxLength }),
  arrayMinSize: (minItems) => ({ minItems }),
  arrayMaxSize: (maxItems) => ({ maxItems }),
  matches: (pattern) => ({ type: 'string', pattern: (pattern as RegExp).source }),
  isLine: (maxLength) => ({ type: 'string', minLength: 1, maxLength }),
  isMessage: () => ({ type: 'string' }),
  isBase64: () => ({ type: 'string', contentEncoding: 'base64' }),
  isIso8601: () => ({ type: 'string', format: 'date-time' }),
  isEmailAddress: () => ({ type: 'string', format: 'email' }),
  isPublicKey: () => ({
    type: 'object',
    properties: { kty: { const: 'EC' }, crv: { const: 'P-256' }, x: COORDINATE, y: COORDINATE },
    required: ['kty', 'crv', 'x', 'y'],
  }),
};

export function membersOf(dto: Dto | undefined): Member[] {
  if (!dto) return [];
  const entries = Object.entries(constraintsByMember(dto));
  return entries.map(([name, constraints]) => describeMember(dto, name, constraints));
}

export function schemaOf(dto: Dto): JsonSchema {
  const members = membersOf(dto);
  return {
    type: 'object',
    properties: Object.fromEntries(members.map(({ name, schema }) => [name, schema])),
    required: members.filter(({ isRequired }) => isRequired).map(({ name }) => name),
  };
}

function describeMember(dto: Dto, name: string, constraints: Constraint[]): Member {
  const schema: JsonSchema = {};
  const items: JsonSchema = {};
  const errorCodes = [errorCodeOf(dto, name)];
  for (const { type, name: decorator = '', each, constraints: [argument] = [] } of constraints) {
    const target = each ? items : schema;
    if (type === ValidationTypes.NESTED_VALIDATION) {
      const nested = nestedDtoOf(dto, name);
      Object.assign(target, schemaOf(nested));
      errorCodes.push(...membersOf(nested).flatMap((member) => member.errorCodes));
    } else if (type === ValidationTypes.CUSTOM_VALIDATION) {
      const describe = SCHEMAS[decorator];
      if (!describe) throw new Error(`The decorator ${decorator} has no JSON Schema yet.`);
      Object.assign(target, describe(argument));
    }
    if (decorator === 'isEmailAddress') errorCodes.push('invalid_email');
  }
  if (Object.keys(items).length) schema.items = items;
  const isRequired = !constraints.some(
    ({ type }) => type === ValidationTypes.CONDITIONAL_VALIDATION,
  );
  return { name, isRequired, schema, errorCodes };
}

/** The class that `@Type` names. class-transformer tells it only by using it. */
function nestedDtoOf(dto: Dto, member: string): Dto {
  const instance = plainToInstance(dto, { [member]: {} }) as Record<string, object>;
  return instance[member]?.constructor as Dto;
}
