import { VERIFICATION_CODE } from '@freesign/domain';
import { IsObject, IsOptional, Matches } from 'class-validator';
import { AsSent, IsSha256 } from '../../platform/http/validators.ts';

const ENVELOPE_OR_REQUEST_ID = /^(env|req)_[a-f0-9]{32}$/;

export class CodePath {
  @Matches(VERIFICATION_CODE, {
    message: 'code must be a verification code, which starts with sf_',
  })
  code!: string;
}

export class EnvelopeOrRequestPath {
  @Matches(ENVELOPE_OR_REQUEST_ID, {
    message: "envelope_id must be an envelope's or a request's id",
  })
  envelope_id!: string;
}

/** What a client has taken out of a PDF on its own device. */
export class ExtractedBody {
  @IsSha256()
  sha256!: string;

  @IsOptional()
  @IsObject()
  @AsSent()
  receipt?: object;

  /** Taken, and never believed: keys that came with a file prove nothing. */
  @IsOptional()
  @IsObject()
  @AsSent()
  keys?: object;

  @IsOptional()
  @IsObject()
  @AsSent()
  verification?: Record<string, unknown>;
}
