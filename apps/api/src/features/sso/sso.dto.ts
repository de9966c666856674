import { IsBoolean, IsOptional, IsString, MaxLength } from 'class-validator';

export class BeginSsoBody {
  /** Has the provider ask who is there, although it knows, so that another account can be used. */
  @IsOptional()
  @IsBoolean()
  ask_again?: boolean;
}

export class FinishSsoBody {
  @IsString()
  @MaxLength(1000)
  attempt!: string;

  /** Of the address to which the provider sent the browser back. */
  @IsString()
  @MaxLength(16_000)
  query!: string;
}
