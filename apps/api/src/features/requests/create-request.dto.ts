import {
  FIELD_TYPES,
  isPlainLine,
  MAX_FIELDS,
  MAX_NAME_LENGTH,
  MAX_RECIPIENTS,
  SIGNING_ORDERS,
  type FieldType,
  type SigningOrder,
} from '@freesign/domain';
import type { Language } from '@freesign/messages';
import { Type } from 'class-transformer';
import {
  ArrayMaxSize,
  ArrayMinSize,
  IsArray,
  IsBase64,
  IsBoolean,
  IsIn,
  IsInt,
  IsNumber,
  IsObject,
  IsOptional,
  IsISO8601,
  IsString,
  Matches,
  Max,
  MaxLength,
  Min,
  ValidateBy,
  ValidateNested,
} from 'class-validator';
import {
  IsEmailAddress,
  IsId,
  IsLanguage,
  IsLine,
  IsSha256,
  refusedAs,
} from '../../platform/http/validators.ts';

const AS_INVALID_FIELDS = refusedAs('invalid_fields');
const AS_INVALID_LANGUAGE = refusedAs('invalid_language');

/** As a share of the page's width or height. */
const MIN_FIELD_SIZE = 0.005;

const MAX_MESSAGE_LENGTH = 2000;

/** An age file with a name and a password in it, in base64. */
const MAX_ABOUT_LENGTH = 8192;
/** How each age file begins, in base64, so that no name is sent in plain by mistake. */
const AGE_IN_BASE64 = /^YWdlLWVuY3J5cHRpb24ub3JnL3Yx/;

const ZONED_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;

function isMessage(value: unknown): boolean {
  if (typeof value !== 'string') return false;
  return value.trim() === '' || isPlainLine(value.replace(/\r?\n|\t/g, ' '), MAX_MESSAGE_LENGTH);
}

class FieldBody {
  @IsIn(FIELD_TYPES, AS_INVALID_FIELDS)
  type!: FieldType;

  @IsInt(AS_INVALID_FIELDS)
  @Min(1)
  @Max(10_000_000)
  page!: number;

  @IsNumber({}, AS_INVALID_FIELDS)
  @Min(0)
  @Max(1)
  x!: number;

  @IsNumber({}, AS_INVALID_FIELDS)
  @Min(0)
  @Max(1)
  y!: number;

  @IsNumber({}, AS_INVALID_FIELDS)
  @Min(MIN_FIELD_SIZE)
  @Max(1)
  width!: number;

  @IsNumber({}, AS_INVALID_FIELDS)
  @Min(MIN_FIELD_SIZE)
  @Max(1)
  height!: number;
}

class PersonBody {
  @IsLine(MAX_NAME_LENGTH)
  name!: string;

  @IsEmailAddress()
  email!: string;

  @IsOptional()
  @IsLanguage(AS_INVALID_LANGUAGE)
  language?: Language;
}

class FileBody {
  @IsId('upl')
  upload_id!: string;
}

/** It does not extend PersonBody, since inherited members are judged last. */
class RecipientBody {
  @IsLine(MAX_NAME_LENGTH)
  name!: string;

  @IsEmailAddress()
  email!: string;

  @IsArray()
  @ArrayMaxSize(MAX_FIELDS)
  @IsObject({ each: true })
  @ValidateNested({ each: true })
  @Type(() => FieldBody)
  fields!: FieldBody[];

  @IsOptional()
  @IsLanguage(AS_INVALID_LANGUAGE)
  language?: Language;
}

export class CreateRequestBody {
  @IsLine(200)
  title!: string;

  @IsLine(MAX_NAME_LENGTH)
  sender_name!: string;

  /** The sender's, and that of the mails to anyone who has none of their own. */
  @IsOptional()
  @IsLanguage(AS_INVALID_LANGUAGE)
  language?: Language;

  @IsSha256()
  document_sha256!: string;

  @IsArray()
  @ArrayMinSize(1)
  @ArrayMaxSize(MAX_RECIPIENTS)
  @IsObject({ each: true })
  @ValidateNested({ each: true })
  @Type(() => RecipientBody)
  recipients!: RecipientBody[];

  @IsOptional()
  @IsBoolean()
  prepared?: boolean | null;

  @IsOptional()
  @IsObject()
  @ValidateNested()
  @Type(() => FileBody)
  file?: FileBody | null;

  @IsOptional()
  @IsBase64()
  @MaxLength(MAX_ABOUT_LENGTH)
  @Matches(AGE_IN_BASE64, { message: '$property must be an age file in base64' })
  about?: string | null;

  @IsOptional()
  @IsString()
  @ValidateBy(
    { name: 'isMessage', constraints: [MAX_MESSAGE_LENGTH], validator: { validate: isMessage } },
    { message: `$property must be visible text of up to ${MAX_MESSAGE_LENGTH} characters` },
  )
  message?: string | null;

  @IsOptional()
  @IsArray()
  @ArrayMaxSize(MAX_RECIPIENTS)
  @IsObject({ each: true })
  @ValidateNested({ each: true })
  @Type(() => PersonBody)
  copies?: PersonBody[] | null;

  @IsOptional()
  @IsIn(SIGNING_ORDERS)
  order?: SigningOrder | null;

  @IsOptional()
  @IsISO8601({ strict: true })
  @Matches(ZONED_TIME, {
    message: '$property must be a time with its zone, such as 2030-01-31T17:00:00Z',
  })
  expires_at?: string | null;

  @IsOptional()
  @IsInt()
  @Min(1)
  @Max(365)
  remind_every_days?: number | null;
}
