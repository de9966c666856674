import { FreeSignError, isP256Jwk } from '@freesign/crypto';
import {
  idPattern,
  isPlainLine,
  normalizeCode,
  normalizeEmail,
  SHA256_HEX,
} from '@freesign/domain';
import { isObject, IsOptional, matches, ValidateBy, validateSync } from 'class-validator';

export type JsonSchema = Record<string, unknown>;
export type Dto<T extends object = object> = new () => T;

/** One rule for one member of a body: it both validates the member and describes it in /openapi.json. */
export interface Rule {
  schema: JsonSchema;
  /** Ends the sentence "<member> must be …". */
  expected: string;
  accepts(value: unknown): boolean;
  /** Brings an accepted value into its one spelling, or builds the objects inside it. */
  clean?(value: never, path: string): unknown;
  code?: string;
  isOptional?: boolean;
}

const rulesByClass = new Map<unknown, Map<string, Rule>>();

export function Member(
  rule: Rule,
  options: Pick<Rule, 'code' | 'isOptional'> = {},
): PropertyDecorator {
  return (target, key) => {
    const rules = rulesByClass.get(target.constructor) ?? new Map<string, Rule>();
    rulesByClass.set(target.constructor, rules.set(key as string, { ...rule, ...options }));
    ValidateBy({ name: 'rule', validator: { validate: (value: unknown) => rule.accepts(value) } })(
      target,
      key,
    );
    if (options.isOptional) IsOptional()(target, key);
  };
}

export const OPTIONAL = { isOptional: true };

/** Members without a rule are ignored. */
export function validate<T extends object>(dto: Dto<T>, json: unknown, path = ''): T {
  if (!isObject<Record<string, unknown>>(json))
    throw new FreeSignError(
      'invalid_body',
      `${path.slice(0, -1) || 'The body'} must be a JSON object.`,
    );
  const rules = rulesByClass.get(dto)!;
  const instance = new dto() as Record<string, unknown>;
  for (const key of rules.keys()) instance[key] = json[key] ?? undefined;
  const [failure] = validateSync(instance, { stopAtFirstError: true });
  if (failure) {
    const { code = `invalid_${failure.property}`, expected } = rules.get(failure.property)!;
    throw new FreeSignError(code, `${path}${failure.property} must be ${expected}.`);
  }
  for (const [key, rule] of rules) {
    if (rule.clean && instance[key] !== undefined)
      instance[key] = rule.clean(instance[key] as never, `${path}${key}`);
  }
  return instance as T;
}

export function schemaOf(dto: Dto): JsonSchema {
  const rules = [...rulesByClass.get(dto)!];
  return {
    type: 'object',
    properties: Object.fromEntries(rules.map(([key, { schema }]) => [key, schema])),
    required: rules.filter(([, rule]) => !rule.isOptional).map(([key]) => key),
  };
}

export const errorCodesOf = (dto: Dto): string[] =>
  [...rulesByClass.get(dto)!].map(([key, { code }]) => code ?? `invalid_${key}`);

export const pattern = (expression: RegExp, expected: string): Rule => ({
  schema: { type: 'string', pattern: expression.source },
  expected,
  accepts: (value) => matches(value as string, expression),
});

export const id = (prefix: string): Rule =>
  pattern(idPattern(prefix), `${prefix}_ and 32 lowercase hex digits`);
export const sha256 = pattern(SHA256_HEX, 'a SHA-256 in 64 lowercase hex digits');
export const base64url = pattern(/^[A-Za-z0-9_-]{1,4096}$/, 'base64url without padding');
export const boolean: Rule = {
  schema: { type: 'boolean' },
  expected: 'true or false',
  accepts: (value) => typeof value === 'boolean',
};
export const object: Rule = {
  schema: { type: 'object' },
  expected: 'a JSON object',
  accepts: isObject,
};
export const anything: Rule = { schema: {}, expected: 'JSON', accepts: () => true };

export const text = (maxLength: number): Rule => ({
  schema: { type: 'string', maxLength },
  expected: `a string of at most ${maxLength} characters`,
  accepts: (value) => typeof value === 'string' && value.length <= maxLength,
});

export const line = (maxLength: number): Rule => ({
  schema: { type: 'string', minLength: 1, maxLength },
  expected: `one line of 1 to ${maxLength} characters`,
  accepts: (value) => isPlainLine(value, maxLength),
});

export const email: Rule = {
  ...text(320),
  schema: { type: 'string', format: 'email' },
  expected: 'an email address',
  clean: normalizeEmail,
};

export const mailedCode: Rule = {
  schema: { type: 'string', pattern: '^[0-9]{6}$' },
  expected: 'the six digits that were mailed',
  accepts: (value) => typeof value === 'string' && /^\d{6}$/.test(normalizeCode(value)),
  clean: normalizeCode,
};

export const publicKey: Rule = {
  schema: {
    type: 'object',
    properties: {
      kty: { const: 'EC' },
      crv: { const: 'P-256' },
      x: base64url.schema,
      y: base64url.schema,
    },
    required: ['kty', 'crv', 'x', 'y'],
  },
  expected: 'the public JWK of a P-256 key, without its private d',
  accepts: isP256Jwk,
};

export const oneOf = (choices: readonly string[]): Rule => ({
  schema: { enum: choices },
  expected: `one of: ${choices.join(', ')}`,
  accepts: (value) => choices.includes(value as string),
});

export const number = (
  minimum: number,
  maximum: number,
  type: 'number' | 'integer' = 'integer',
): Rule => ({
  schema: { type, minimum, maximum },
  expected: `a ${type === 'integer' ? 'whole ' : ''}number from ${minimum} to ${maximum}`,
  accepts: (value) =>
    typeof value === 'number' &&
    value >= minimum &&
    value <= maximum &&
    (type === 'number' || Number.isInteger(value)),
});

export const nested = (dto: Dto): Rule => ({
  ...object,
  schema: schemaOf(dto),
  clean: (value, path) => ({ ...validate(dto, value, `${path}.`) }),
});

export const listOf = (item: Rule, minItems: number, maxItems: number): Rule => ({
  schema: { type: 'array', items: item.schema, minItems, maxItems },
  expected: `a list of ${minItems} to ${maxItems} items, each ${item.expected}`,
  accepts: (value) =>
    Array.isArray(value) &&
    value.length >= minItems &&
    value.length <= maxItems &&
    value.every((each) => item.accepts(each)),
  clean: (items: never[], path) =>
    items.map((each, i) => (item.clean ? item.clean(each, `${path}[${i}]`) : each)),
});

/** A number in a path or a query. */
export const countInText: Rule = {
  ...pattern(/^\d{1,15}$/, 'a whole number'),
  schema: { type: 'integer', minimum: 0, maximum: 10 ** 15 - 1 },
};

export const token = pattern(/^[\w-]{1,200}$/, 'the token from a link or from finalize');
