import {
  FreeSignError,
  fromHex,
  hashJson,
  PASSKEY_ALGORITHMS,
  toBase64Url,
} from '@freesign/crypto';
import {
  passkeyById,
  passkeysDecider,
  refuse,
  type CanonicalPayload,
  type Origin,
  type Passkey,
  type PasskeyAssertion,
  type PasskeyCommand,
  type PasskeyEvent,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import {
  generateRegistrationOptions,
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
  type RegistrationResponseJSON,
} from '@simplewebauthn/server';
import { decodeAttestationObject } from '@simplewebauthn/server/helpers';
import type { AssertionBody } from '../envelopes/bodies.ts';
import { EventStore } from '../../platform/events/event-store.ts';
import { now } from '../../platform/events/ids.ts';
import { Streams } from '../../platform/events/streams.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Settings } from '../../platform/settings/settings.ts';

const bytesOf = (base64url: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(Buffer.from(base64url, 'base64url'));

/** One stream for each address that has a passkey, named by a keyed hash. These streams are never served. */
@Injectable()
export class Passkeys {
  private readonly streams: Streams<readonly Passkey[], PasskeyCommand, PasskeyEvent>;

  constructor(
    store: EventStore,
    private readonly secrets: Secrets,
    private readonly settings: Settings,
  ) {
    this.streams = new Streams(store, passkeysDecider);
  }

  get rpId(): string {
    return new URL(this.settings.publicUrl).hostname;
  }

  private get expected(): {
    expectedOrigin: string;
    expectedRPID: string;
    requireUserVerification: true;
  } {
    return {
      expectedOrigin: this.settings.publicUrl,
      expectedRPID: this.rpId,
      requireUserVerification: true,
    };
  }

  private streamOf(email: string): string {
    return `passkeys-${this.secrets.emailHmac('passkeys', email)}`;
  }

  of(email: string): Promise<readonly Passkey[]> {
    return this.streams.load(this.streamOf(email));
  }

  async enrolmentOptions(email: string, challenge: string): Promise<object> {
    return generateRegistrationOptions({
      rpName: this.settings.serviceName,
      rpID: this.rpId,
      userName: email,
      userID: Uint8Array.from(fromHex(this.secrets.emailHmac('passkey-user', email))),
      challenge: bytesOf(challenge),
      attestationType: 'none',
      excludeCredentials: (await this.of(email)).map(({ credential_id: id, transports }) => ({
        id,
        transports,
      })),
      authenticatorSelection: { residentKey: 'preferred', userVerification: 'required' },
      supportedAlgorithmIDs: PASSKEY_ALGORITHMS,
    });
  }

  async enrol(
    email: string,
    response: RegistrationResponseJSON,
    challenge: string,
    envelopeId: string,
    origin: Origin,
  ): Promise<void> {
    let passkey: Passkey;
    try {
      // For any other kind the library would fetch revocation lists from addresses that the caller chose.
      const attestation = decodeAttestationObject(bytesOf(response.response.attestationObject));
      if (
        attestation.get('fmt') !== 'none' &&
        (attestation.get('fmt') !== 'packed' || attestation.get('attStmt').get('x5c'))
      )
        throw new Error('Only the attestation "none" is taken.');
      const { registrationInfo } = await verifyRegistrationResponse({
        response,
        expectedChallenge: challenge,
        supportedAlgorithmIDs: PASSKEY_ALGORITHMS,
        ...this.expected,
      });
      const { id, publicKey, counter, transports = [] } = registrationInfo!.credential;
      if (id.length > 1400 || publicKey.length > 1000)
        throw new Error('The credential is too large.');
      passkey = {
        credential_id: id,
        cose_public_key: toBase64Url(publicKey),
        counter,
        transports: transports
          .filter((name) => /^[a-z-]{1,20}$/.test(name))
          .slice(0, 8)
          .map(String),
      };
    } catch (cause) {
      throw new FreeSignError(
        'webauthn_registration_failed',
        'The passkey was not accepted: its challenge, origin or user verification is wrong.',
        { cause },
      );
    }
    await this.streams.execute(this.streamOf(email), origin, () => ({
      type: 'enrol',
      now: now(),
      passkey,
      envelopeId,
    }));
  }

  /** Checks an assertion whose challenge is the payload's hash, and records its counter. */
  async assert(
    email: string,
    payload: CanonicalPayload & { webauthn: { credential_id: string } },
    given: AssertionBody,
    origin: Origin,
  ): Promise<PasskeyAssertion> {
    const { credential_id: id, cose_public_key } = passkeyById(
      await this.of(email),
      payload.webauthn.credential_id,
    );
    const payload_hash = hashJson(payload);
    const { authenticator_data, client_data_json, signature } = given;
    const result = await verifyAuthenticationResponse({
      response: {
        id,
        rawId: id,
        type: 'public-key',
        clientExtensionResults: {},
        response: {
          authenticatorData: authenticator_data,
          clientDataJSON: client_data_json,
          signature,
        },
      },
      expectedChallenge: toBase64Url(fromHex(payload_hash)),
      // The counter is the decider's to judge, so that it holds between racing requests too.
      credential: { id, publicKey: bytesOf(cose_public_key), counter: 0 },
      ...this.expected,
    }).catch(() => undefined);
    if (!result?.verified || authenticator_data.length + client_data_json.length > 2000)
      refuse(
        'webauthn_assertion_failed',
        'The passkey did not confirm this signature. Use a mailed code.',
      );
    const use = { credential_id: id, counter: result.authenticationInfo.newCounter, payload_hash };
    await this.streams.execute(this.streamOf(email), origin, () => ({
      type: 'use',
      now: now(),
      use,
    }));
    return { credential_id: id, cose_public_key, authenticator_data, client_data_json, signature };
  }
}
