import type { P256Jwk } from '@freesign/crypto';
import {
  CONSENT_TEXTS,
  FIELD_TYPES,
  MAX_FIELDS,
  MAX_NAME_LENGTH,
  type FieldType,
} from '@freesign/domain';
import type { Language } from '@freesign/messages';
import { Type } from 'class-transformer';
import {
  ArrayMaxSize,
  IsArray,
  IsBoolean,
  IsIn,
  IsInt,
  IsObject,
  IsOptional,
  IsString,
  Max,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';
import {
  AsSent,
  IsBase64Url,
  IsLanguage,
  IsEmailAddress,
  IsId,
  IsLine,
  IsPublicKey,
  IsSha256,
  refusedAs,
} from '../../platform/http/validators.ts';

class DocumentBody {
  @IsOptional()
  @IsInt()
  @Min(1)
  @Max(2 ** 32)
  size_bytes?: number;

  @IsOptional()
  @IsInt()
  @Min(1)
  @Max(10_000_000)
  page_count?: number;

  @IsOptional()
  @IsArray()
  @ArrayMaxSize(MAX_FIELDS)
  @IsIn(FIELD_TYPES, { each: true })
  field_types?: FieldType[];

  @IsOptional()
  @IsLine(200)
  title?: string;
}

class AssertionBody {
  @IsBase64Url()
  authenticator_data!: string;

  @IsBase64Url()
  client_data_json!: string;

  @IsBase64Url()
  signature!: string;
}

export class SignBody {
  @IsId('sig')
  signer_id!: string;

  @IsLine(MAX_NAME_LENGTH)
  signer_name!: string;

  @IsOptional()
  @IsEmailAddress()
  signer_email?: string;

  @IsBoolean(refusedAs('consent_required'))
  consent_accepted!: boolean;

  @IsObject(refusedAs('payload_invalid'))
  @AsSent()
  canonical_payload!: Record<string, unknown>;

  @IsPublicKey()
  public_key_jwk!: P256Jwk;

  @IsBase64Url(refusedAs('signature_mismatch'))
  signature_base64url!: string;

  @IsOptional()
  @IsObject()
  @ValidateNested()
  @Type(() => AssertionBody)
  webauthn_assertion?: AssertionBody;

  @IsOptional()
  @IsObject()
  @ValidateNested()
  @Type(() => DocumentBody)
  document?: DocumentBody;
}

export class FinalizeBody {
  @IsString()
  @MaxLength(100)
  signer_id!: string;

  @IsSha256()
  final_pdf_sha256!: string;

  @IsObject(refusedAs('final_payload_invalid'))
  @AsSent()
  final_payload!: Record<string, unknown>;

  @IsBase64Url(refusedAs('final_signature_mismatch'))
  final_signature_base64url!: string;
}

export class ConsentQuery {
  /** Of the text. Without it, English: `Accept-Language` does not choose. */
  @IsOptional()
  @IsLanguage()
  language?: Language;

  /** A `consent_version` from an evidence record, to read that text. It comes before `language`. */
  @IsOptional()
  @IsIn(CONSENT_TEXTS.map(({ version }) => version))
  version?: string;
}
