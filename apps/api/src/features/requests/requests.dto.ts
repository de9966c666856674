import {
  FIELD_TYPES,
  MAX_FIELDS,
  MAX_NAME_LENGTH,
  MAX_RECIPIENTS,
  type FieldType,
} from '@freesign/domain';
import { Type } from 'class-transformer';
import {
  ArrayMaxSize,
  ArrayMinSize,
  IsArray,
  IsIn,
  IsInt,
  IsNumber,
  IsObject,
  IsOptional,
  Max,
  Min,
  ValidateNested,
} from 'class-validator';
import {
  IsCount,
  IsEmailAddress,
  IsId,
  IsLine,
  IsSha256,
  IsToken,
  refusedAs,
} from '../../platform/http/validators.ts';

const AS_INVALID_FIELDS = refusedAs('invalid_fields');

/** As a share of the page's width or height. */
const MIN_FIELD_SIZE = 0.005;

export class RequestPath {
  @IsId('req')
  request_id!: string;
}

export class RecipientPath {
  @IsId('req')
  request_id!: string;

  @IsCount()
  position!: number;
}

/** The path of a route under /api/sign/{token}. */
export class TokenPath {
  @IsToken()
  token!: string;
}

export class ListRequestsQuery {
  @IsOptional()
  @IsCount()
  offset?: number;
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
}

export class CreateRequestBody {
  @IsLine(200)
  title!: string;

  @IsLine(MAX_NAME_LENGTH)
  sender_name!: string;

  @IsSha256()
  document_sha256!: string;

  @IsArray()
  @ArrayMinSize(1)
  @ArrayMaxSize(MAX_RECIPIENTS)
  @IsObject({ each: true })
  @ValidateNested({ each: true })
  @Type(() => RecipientBody)
  recipients!: RecipientBody[];
}

export class CorrectAddressBody {
  @IsEmailAddress()
  email!: string;
}

export class DeclineBody {
  @IsLine(1000)
  reason!: string;
}
