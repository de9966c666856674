import { IsOptional, MaxLength } from 'class-validator';
import { AsSent, IsEmailAddress, IsSha256 } from '../../platform/http/validators.ts';

export class CrlQuery {
  @IsOptional()
  @IsSha256()
  ca?: string;
}

export class SealBody {
  @MaxLength(100)
  signer_id!: string;

  @IsEmailAddress()
  signer_email!: string;

  @IsSha256()
  byterange_sha256!: string;

  @IsOptional()
  @AsSent()
  evidence_json?: unknown;
}

export class TimestampBody {
  @IsSha256()
  sha256!: string;
}
