import type { P256Jwk } from '@freesign/crypto';
import { IsBoolean, IsOptional } from 'class-validator';
import {
  IsEmailAddress,
  IsId,
  IsLine,
  IsMailedCode,
  IsPublicKey,
} from '../../platform/http/validators.ts';

export class VerifySenderCodeBody {
  @IsId('otp')
  challenge_id!: string;

  @IsEmailAddress()
  email!: string;

  @IsMailedCode()
  otp_code!: string;

  /** The key of the envelopes to which this code may move, so that the sender can sign with it. */
  @IsOptional()
  @IsPublicKey()
  session_pubkey_jwk?: P256Jwk;

  @IsOptional()
  @IsBoolean()
  remember?: boolean;
}

export class CreateApiKeyBody {
  @IsLine(100)
  name!: string;
}

export class ApiKeyPath {
  @IsId('key')
  id!: string;
}
