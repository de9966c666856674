import { FreeSignError } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import { ValidationPipe, type ArgumentMetadata } from '@nestjs/common';
import * as transformerPackage from 'class-transformer';
import * as validatorPackage from 'class-validator';
import { isObject, validateSync, type ValidationError } from 'class-validator';
import { errorCodeOf, maxLengthOf, type Dto } from './dto.ts';
import { rememberRules } from './remembered-rules.ts';

rememberRules();

/** What `UrlGuard` made of a request's path, so that the route's own pipe does not repeat it. */
const validPaths = new WeakMap<object, object>();

/** Nest's pipe with our error codes. Unknown members are dropped, and null counts as absent. */
export class DtoPipe extends ValidationPipe {
  constructor() {
    super({
      transform: true,
      whitelist: true,
      validationError: { target: true, value: false },
      exceptionFactory: (errors) => refusalFor(errors),
      validatorPackage,
      transformerPackage,
    });
  }

  override async transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    if (!this.toValidate(metadata)) return value;
    if (metadata.type === 'body' && !isObject(value)) {
      refuse('invalid_body', 'The body must be a JSON object.');
    }
    const path = metadata.type === 'param' && isObject(value) ? value : undefined;
    const known = path && validPaths.get(path);
    if (known && known.constructor === metadata.metatype) return known;
    const dto = (await super.transform(value, metadata)) as object;
    dropNulls(dto);
    if (path) validPaths.set(path, dto);
    return dto;
  }

  /** None of our constraints waits for anything. */
  protected override validate(dto: object, options?: object): ValidationError[] {
    return validateSync(dto, options);
  }
}

/** Names the first wrong member. One of the object's own goes before one that lies deeper. */
function refusalFor(errors: ValidationError[], parents = ''): FreeSignError {
  const error = errors.find(({ constraints }) => constraints) ?? errors[0];
  if (!error) return new FreeSignError('invalid_body', 'The body is not valid.');
  const { property, constraints, children = [], target } = error;
  const path = pathOf(parents, property);
  if (!constraints) return refusalFor(children, path);

  // Decorators run from the bottom up, and the top one is the most basic, such as the type.
  const { nestedValidation, ...own } = constraints;
  const message = Object.values(own).at(-1) ?? nestedValidation ?? `${property} is not valid`;
  const code = errorCodeOf(target?.constructor as Dto, property);
  const max = maxLengthOf(target?.constructor as Dto, property);
  const params = max === undefined ? undefined : { max };
  return new FreeSignError(code, `${message.replace(property, path)}.`, { params });
}

function pathOf(parents: string, property: string): string {
  if (!parents) return property;
  return /^\d+$/.test(property) ? `${parents}[${property}]` : `${parents}.${property}`;
}

/** In DTO instances only: plain objects are the caller's own JSON. */
function dropNulls(value: unknown): void {
  if (Array.isArray(value)) return value.forEach(dropNulls);
  if (!isObject<Record<string, unknown>>(value) || value.constructor === Object) return;
  for (const [member, inner] of Object.entries(value)) {
    if (inner === null) delete value[member];
    else dropNulls(inner);
  }
}
