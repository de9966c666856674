import { IsEmailAddress, IsId, IsMailedCode } from '../../platform/http/validators.ts';

export class VerifySenderCodeBody {
  @IsId('otp')
  challenge_id!: string;

  @IsEmailAddress()
  email!: string;

  @IsMailedCode()
  otp_code!: string;
}
