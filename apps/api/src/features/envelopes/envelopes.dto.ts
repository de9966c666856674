import type { P256Jwk } from '@freesign/crypto';
import type { Language } from '@freesign/messages';
import { IsBoolean, IsOptional, IsString, MaxLength } from 'class-validator';
import {
  IsCount,
  IsEmailAddress,
  IsId,
  IsLanguage,
  IsMailedCode,
  IsPublicKey,
  IsSha256,
} from '../../platform/http/validators.ts';

export class EnvelopePath {
  @IsId('env')
  envelope_id!: string;
}

export class CreateEnvelopeBody {
  @IsSha256()
  document_sha256!: string;

  @IsPublicKey()
  session_pubkey_jwk!: P256Jwk;

  /** With `false`, the original's hash does not find this envelope. */
  @IsOptional()
  @IsBoolean()
  listed?: boolean;
}

export class BindSessionBody {
  @IsPublicKey()
  session_pubkey_jwk!: P256Jwk;
}

export class SendCodeBody {
  @IsEmailAddress()
  email!: string;

  @IsOptional()
  @IsString()
  @MaxLength(2048)
  turnstile_token?: string;

  /** Of the mail. */
  @IsOptional()
  @IsLanguage()
  language?: Language;
}

export class VerifyCodeBody {
  @IsString()
  @MaxLength(100)
  signer_id!: string;

  @IsEmailAddress()
  email!: string;

  @IsMailedCode()
  otp_code!: string;
}

export class HashQuery {
  @IsSha256()
  document_sha256!: string;

  @IsOptional()
  @IsCount()
  offset?: number;
}
