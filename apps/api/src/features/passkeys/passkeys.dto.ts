import type { RegistrationResponseJSON } from '@simplewebauthn/server';
import { IsObject, IsString, MaxLength } from 'class-validator';
import {
  AsSent,
  IsEmailAddress,
  IsId,
  IsMailedCode,
  refusedAs,
} from '../../platform/http/validators.ts';
import { MAX_CREDENTIAL_ID_LENGTH } from './relying-party.ts';

export class AddressBody {
  @IsEmailAddress()
  signer_email!: string;
}

export class EnrolBody {
  @IsEmailAddress()
  signer_email!: string;

  @IsId('chl', refusedAs('webauthn_challenge_invalid'))
  challenge_id!: string;

  @IsObject(refusedAs('webauthn_registration_failed'))
  @AsSent()
  credential!: RegistrationResponseJSON;
}

export class VerifyOwnerCodeBody {
  @IsId('otp')
  challenge_id!: string;

  @IsEmailAddress()
  email!: string;

  @IsMailedCode()
  otp_code!: string;
}

/** The id is not in the path, since paths are logged and the id tells who someone is. */
export class RemovePasskeyBody {
  @IsString()
  @MaxLength(MAX_CREDENTIAL_ID_LENGTH)
  credential_id!: string;
}
