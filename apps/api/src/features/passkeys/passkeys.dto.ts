import type { RegistrationResponseJSON } from '@simplewebauthn/server';
import { IsObject } from 'class-validator';
import { AsSent, IsEmailAddress, IsId, refusedAs } from '../../platform/http/validators.ts';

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
