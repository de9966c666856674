import { IsInt, Max, Min } from 'class-validator';
import { IsCount, IsId } from '../../platform/http/validators.ts';

export class BeginUploadBody {
  /** Of the ciphertext. */
  @IsInt()
  @Min(1)
  @Max(Number.MAX_SAFE_INTEGER)
  size!: number;
}

export class PiecePath {
  @IsId('upl')
  upload_id!: string;

  @IsCount()
  piece!: number;
}
