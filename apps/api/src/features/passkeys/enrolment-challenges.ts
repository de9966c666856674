import { existing, refuse, secondsAfter, signerWhoSigned } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Envelopes } from '../envelopes/index.ts';

/** Whoever uses the same browser later must not be able to add a passkey in the signer's name. */
const ENROLMENT_SECONDS = 1800;

interface Enrolment {
  /** In base64url. */
  challenge: string;
  /** The id of the passkey that signed the envelope, where no code did. */
  signedWith?: string;
}

/** A challenge follows from its id and the signer, so no process has to remember it. */
@Injectable()
export class EnrolmentChallenges {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly secrets: Secrets,
  ) {}

  /** It is refused unless the address has just signed the envelope. */
  async derive(envelopeId: string, email: string, challengeId: string): Promise<Enrolment> {
    const emailHmac = this.secrets.emailHmac(envelopeId, email);
    const { signers } = existing(await this.envelopes.load(envelopeId));
    const signer = signerWhoSigned(signers.find((each) => each.emailHmac === emailHmac));
    if (now() > secondsAfter(signer.signature.at, ENROLMENT_SECONDS)) {
      refuse(
        'webauthn_challenge_expired',
        'A passkey can be added only within half an hour of signing.',
      );
    }
    const hex = this.secrets.hmac('token', 'enrolment', signer.id, challengeId);
    return {
      challenge: Buffer.from(hex, 'hex').toString('base64url'),
      signedWith: signer.signature.webauthn_assertion?.credential_id,
    };
  }
}
