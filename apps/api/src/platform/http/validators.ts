// The formats that several DTO classes share, as decorators made of class-validator's own.
import { isP256Jwk } from '@freesign/crypto';
import {
  idPattern,
  isPlainLine,
  normalizeCode,
  normalizeEmail,
  SHA256_HEX,
} from '@freesign/domain';
import { LANGUAGES } from '@freesign/messages';
import { applyDecorators } from '@nestjs/common';
import { Transform } from 'class-transformer';
import {
  IsIn,
  IsInt,
  isString,
  Matches,
  Max,
  Min,
  ValidateBy,
  type ValidationOptions,
} from 'class-validator';

export const BASE64URL = /^[A-Za-z0-9_-]{1,4096}$/;
const MAX_TYPED_ADDRESS = 320;

/** Options for any one decorator of a member whose error code is not `invalid_<member>`. */
export const refusedAs = (code: string): ValidationOptions => ({ context: { code } });

const mustBe = (expected: string, options?: ValidationOptions): ValidationOptions => ({
  message: `$property must be ${expected}`,
  ...options,
});

export function IsId(prefix: string, options?: ValidationOptions): PropertyDecorator {
  return Matches(idPattern(prefix), mustBe(`${prefix}_ and 32 lowercase hex digits`, options));
}

export function IsSha256(options?: ValidationOptions): PropertyDecorator {
  return Matches(SHA256_HEX, mustBe('a SHA-256 in 64 lowercase hex digits', options));
}

export function IsBase64Url(options?: ValidationOptions): PropertyDecorator {
  return Matches(BASE64URL, mustBe('base64url without padding', options));
}

export function IsLanguage(options?: ValidationOptions): PropertyDecorator {
  return IsIn(LANGUAGES, mustBe(`one of ${LANGUAGES.join(', ')}`, options));
}

export function IsToken(): PropertyDecorator {
  return Matches(/^[\w-]{1,200}$/, mustBe('the token from a link or from finalize'));
}

/** One line of visible text, such as a name or a title. */
export function IsLine(maxLength: number, options?: ValidationOptions): PropertyDecorator {
  const validate = (value: unknown): boolean => isPlainLine(value, maxLength);
  return ValidateBy(
    { name: 'isLine', constraints: [maxLength], validator: { validate } },
    mustBe(`one line of 1 to ${maxLength} characters`, options),
  );
}

/** Brings an address into its one spelling. Text that is no address gets `invalid_email`. */
export function IsEmailAddress(): PropertyDecorator {
  const validate = (value: unknown): value is string =>
    isString(value) && value.length <= MAX_TYPED_ADDRESS;
  return applyDecorators(
    Transform(({ value }): unknown => (validate(value) ? normalizeEmail(value) : value)),
    ValidateBy({ name: 'isEmailAddress', validator: { validate } }, mustBe('an email address')),
  );
}

/** Six digits, however they were pasted. */
export function IsMailedCode(): PropertyDecorator {
  return applyDecorators(
    Transform(({ value }): unknown => (isString(value) ? normalizeCode(value) : value)),
    Matches(/^[0-9]{6}$/, mustBe('the six digits that were mailed')),
  );
}

export function IsPublicKey(): PropertyDecorator {
  return applyDecorators(
    AsSent(),
    ValidateBy(
      { name: 'isPublicKey', validator: { validate: isP256Jwk } },
      mustBe('the public JWK of a P-256 key, without its private d'),
    ),
  );
}

/** A whole number in a path or a query. */
export function IsCount(): PropertyDecorator {
  const options = mustBe('a whole number');
  const isDigits = (value: unknown): boolean => isString(value) && /^\d{1,15}$/.test(value);
  return applyDecorators(
    Transform(({ value }): unknown => (isDigits(value) ? Number(value) : value)),
    IsInt(options),
    Min(0, options),
    Max(10 ** 15 - 1, options),
  );
}

/** For JSON that is signed or hashed: class-transformer's copy may leave members out. */
export function AsSent(): PropertyDecorator {
  return Transform(({ obj, key }) => (obj as Record<string, unknown>)[key]);
}
