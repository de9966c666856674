import { IsIn, IsInt, IsOptional, Min } from 'class-validator';
import { IsCount, IsId, IsSha256 } from '../../platform/http/validators.ts';
import { CreateEnvelopeBody } from '../envelopes/index.ts';
import { TokenPath } from './requests.dto.ts';

const PURPOSES = ['sign', 'vouch'] as const;

export class PartPath extends TokenPath {
  @IsCount()
  index!: number;
}

export class VisitBody {
  /** 0 is the sender. */
  @IsOptional()
  @IsInt()
  @Min(0)
  position?: number | null;
}

export class BeginVisitBody extends CreateEnvelopeBody {
  @IsInt()
  @Min(1)
  position!: number;

  @IsIn(PURPOSES)
  purpose!: (typeof PURPOSES)[number];
}

export class PartBody {
  @IsId('upl')
  upload_id!: string;

  @IsSha256()
  final_pdf_sha256!: string;
}
