import { Transform } from 'class-transformer';
import { IsInt, IsOptional, IsString, MaxLength, Min } from 'class-validator';
import {
  IsCount,
  IsEmailAddress,
  IsId,
  IsLine,
  IsSha256,
  IsToken,
} from '../../platform/http/validators.ts';

/** It is typed in a box of several lines, and quoted in one. */
const AsOneLine = (): PropertyDecorator =>
  Transform(({ value }): unknown =>
    typeof value === 'string' ? value.replace(/\s+/g, ' ').trim() : value,
  );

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

  /** Words that the title, a name or an address must hold. */
  @IsOptional()
  @IsString()
  @MaxLength(200)
  q?: string;
}

export class CorrectAddressBody {
  @IsEmailAddress()
  email!: string;
}

export class DeclineBody {
  @IsLine(1000)
  reason!: string;
}

export class ReasonBody {
  @AsOneLine()
  @IsLine(1000)
  reason!: string;
}

export class DisputeBody extends ReasonBody {
  @IsInt()
  @Min(1)
  position!: number;
}

export class ConfirmBody {
  @IsSha256()
  final_pdf_sha256!: string;
}
