import { FreeSignError, fromHex, PASSKEY_ALGORITHMS, toBase64Url } from '@freesign/crypto';
import { refuse, type Passkey, type PasskeyAssertion } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import {
  generateRegistrationOptions,
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
  type PublicKeyCredentialCreationOptionsJSON,
  type RegistrationResponseJSON,
  type WebAuthnCredential,
} from '@simplewebauthn/server';
import { decodeAttestationObject, isoCBOR } from '@simplewebauthn/server/helpers';
import { Settings } from '../../platform/settings/settings.ts';

// A passkey and its assertion go into the evidence, which must fit a CMS twice.
export const MAX_CREDENTIAL_ID_LENGTH = 1400;
const MAX_PUBLIC_KEY_BYTES = 1000;
const MAX_ASSERTION_LENGTH = 2000;
const MAX_TRANSPORTS = 8;

/** What an authenticator answers to a challenge, in base64url. */
export type AuthenticatorResponse = Pick<
  PasskeyAssertion,
  'authenticator_data' | 'client_data_json' | 'signature'
>;

interface Expectations {
  expectedOrigin: string;
  expectedRPID: string;
  requireUserVerification: true;
}

function bytesOf(base64url: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(Buffer.from(base64url, 'base64url'));
}

/**
 * We ask for no attestation, and some authenticators send one all the same. It is dropped unread,
 * as a browser may do: for its certificates the library would fetch revocation lists, from where
 * the caller chose.
 */
function withoutAttestation(credential: RegistrationResponseJSON): RegistrationResponseJSON {
  const sent = decodeAttestationObject(bytesOf(credential.response.attestationObject));
  const bare = new Map<string, string | Uint8Array | Map<string, string>>([
    ['fmt', 'none'],
    ['attStmt', new Map()],
    ['authData', sent.get('authData')],
  ]);
  const attestationObject = toBase64Url(isoCBOR.encode(bare));
  return { ...credential, response: { ...credential.response, attestationObject } };
}

function passkeyOf({ id, publicKey, counter, transports = [] }: WebAuthnCredential): Passkey {
  if (id.length > MAX_CREDENTIAL_ID_LENGTH || publicKey.length > MAX_PUBLIC_KEY_BYTES) {
    throw new Error('The credential is too large.');
  }
  // The library passes on whatever the caller sent as transports.
  const plainNames = transports.filter((name) => /^[a-z-]{1,20}$/.test(name)).map(String);
  return {
    credential_id: id,
    cose_public_key: toBase64Url(publicKey),
    counter,
    transports: plainNames.slice(0, MAX_TRANSPORTS),
  };
}

/** The server's side of WebAuthn. It stores nothing. */
@Injectable()
export class RelyingParty {
  constructor(private readonly settings: Settings) {}

  /** The host name to which passkeys are bound. */
  get id(): string {
    return new URL(this.settings.publicUrl).hostname;
  }

  private get expectations(): Expectations {
    return {
      expectedOrigin: this.settings.publicUrl,
      expectedRPID: this.id,
      requireUserVerification: true,
    };
  }

  registrationOptions(
    user: { email: string; idHex: string },
    challenge: string,
    enrolled: readonly Passkey[],
  ): Promise<PublicKeyCredentialCreationOptionsJSON> {
    return generateRegistrationOptions({
      rpName: this.settings.serviceName,
      rpID: this.id,
      userName: user.email,
      userID: Uint8Array.from(fromHex(user.idHex)),
      challenge: bytesOf(challenge),
      attestationType: 'none',
      excludeCredentials: enrolled.map(({ credential_id: id, transports }) => ({ id, transports })),
      authenticatorSelection: { residentKey: 'preferred', userVerification: 'required' },
      supportedAlgorithmIDs: PASSKEY_ALGORITHMS,
    });
  }

  /** The passkey that a browser has made in answer to the challenge. Anything else is refused. */
  async verifyRegistration(
    response: RegistrationResponseJSON,
    challenge: string,
  ): Promise<Passkey> {
    try {
      const { registrationInfo } = await verifyRegistrationResponse({
        response: withoutAttestation(response),
        expectedChallenge: challenge,
        supportedAlgorithmIDs: PASSKEY_ALGORITHMS,
        ...this.expectations,
      });
      if (!registrationInfo) throw new Error('The attestation does not hold.');
      return passkeyOf(registrationInfo.credential);
    } catch (cause) {
      throw new FreeSignError(
        'webauthn_registration_failed',
        'The passkey was not accepted: its challenge, origin or user verification is wrong.',
        { cause },
      );
    }
  }

  /** Refuses unless the passkey has signed the challenge. Returns the authenticator's counter. */
  async verifyAssertion(
    passkey: Passkey,
    response: AuthenticatorResponse,
    challengeHex: string,
  ): Promise<number> {
    const id = passkey.credential_id;
    const { authenticator_data: authenticatorData, client_data_json: clientDataJSON } = response;
    const result = await verifyAuthenticationResponse({
      response: {
        id,
        rawId: id,
        type: 'public-key',
        clientExtensionResults: {},
        response: { authenticatorData, clientDataJSON, signature: response.signature },
      },
      expectedChallenge: toBase64Url(fromHex(challengeHex)),
      // The counter is the decider's to judge, so that it holds between racing requests too.
      credential: { id, publicKey: bytesOf(passkey.cose_public_key), counter: 0 },
      expectedTopOrigin: this.settings.embedOrigins,
      ...this.expectations,
    }).catch(() => undefined);

    const isTooLong = authenticatorData.length + clientDataJSON.length > MAX_ASSERTION_LENGTH;
    if (!result?.verified || isTooLong) {
      refuse(
        'webauthn_assertion_failed',
        'The passkey did not confirm this signature. Use a mailed code.',
      );
    }
    return result.authenticationInfo.newCounter;
  }
}
