import { hashJson } from '@freesign/crypto';
import {
  passkeyById,
  passkeysDecider,
  type CanonicalPayload,
  type Origin,
  type Passkey,
  type PasskeyAssertion,
  type PasskeyCommand,
  type PasskeyEvent,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { EventStore } from '../../platform/events/event-store.ts';
import { now } from '../../platform/events/ids.ts';
import { Streams } from '../../platform/events/streams.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { RelyingParty, type AuthenticatorResponse } from './relying-party.ts';

/** One stream for each address that has a passkey, named by a keyed hash. None is ever served. */
@Injectable()
export class Passkeys {
  private readonly streams: Streams<readonly Passkey[], PasskeyCommand, PasskeyEvent>;

  constructor(
    store: EventStore,
    private readonly secrets: Secrets,
    private readonly relyingParty: RelyingParty,
  ) {
    this.streams = new Streams(store, passkeysDecider);
  }

  /** The passkeys that an address has enrolled. */
  of(email: string): Promise<readonly Passkey[]> {
    return this.streams.load(this.streamOf(email));
  }

  /** Records a passkey whose registration has been verified, and the envelope that vouches. */
  async enrol(
    email: string,
    passkey: Passkey,
    voucher: { envelopeId: string; signedWith?: string },
    origin: Origin,
  ): Promise<void> {
    await this.streams.execute(this.streamOf(email), origin, () => ({
      type: 'enrol',
      now: now(),
      passkey,
      ...voucher,
    }));
  }

  /** Returns those that are left. What the passkey has signed holds its key, and stays valid. */
  async remove(email: string, credentialId: string, origin: Origin): Promise<readonly Passkey[]> {
    const { state } = await this.streams.execute(this.streamOf(email), origin, () => ({
      type: 'remove',
      now: now(),
      credentialId,
    }));
    return state;
  }

  /** Checks an assertion whose challenge is the payload's hash, and records its counter. */
  async assert(
    email: string,
    payload: CanonicalPayload & { webauthn: { credential_id: string } },
    response: AuthenticatorResponse,
    origin: Origin,
  ): Promise<PasskeyAssertion> {
    const passkey = passkeyById(await this.of(email), payload.webauthn.credential_id);
    const payloadHash = hashJson(payload);
    const counter = await this.relyingParty.verifyAssertion(passkey, response, payloadHash);
    await this.streams.execute(this.streamOf(email), origin, () => ({
      type: 'use',
      now: now(),
      use: { credential_id: passkey.credential_id, counter, payload_hash: payloadHash },
    }));
    return {
      credential_id: passkey.credential_id,
      cose_public_key: passkey.cose_public_key,
      authenticator_data: response.authenticator_data,
      client_data_json: response.client_data_json,
      signature: response.signature,
    };
  }

  private streamOf(email: string): string {
    return `passkeys-${this.secrets.emailHmac('passkeys', email)}`;
  }
}
