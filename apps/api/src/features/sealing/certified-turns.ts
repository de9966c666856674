import {
  holderOfTurn,
  knownRequest,
  refuse,
  type Envelope,
  type SealVariant,
} from '@freesign/domain';
import type { CertifiedTurn } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { now } from '../../platform/events/ids.ts';
import { Requests, Turns } from '../requests/index.ts';

/** What a signer's certificate says of their place in a request. */
@Injectable()
export class CertifiedTurns {
  constructor(
    private readonly requests: Requests,
    private readonly turns: Turns,
  ) {}

  /**
   * Undefined outside a request. A turn that was withdrawn is refused; only in a request whose
   * first signer makes the fields is it sealed all the same, as a signature that belongs to none.
   */
  async of(envelope: Envelope, variant: SealVariant): Promise<CertifiedTurn | undefined> {
    const { invitation } = envelope;
    if (!invitation) return undefined;
    const request = knownRequest(await this.requests.load(invitation.request_id));
    const isPrepared = request.terms?.isPrepared ?? false;
    if (isPrepared && variant !== 'signer') {
      refuse(
        'variant_disabled',
        "This request needs a signature in the signer's own name. Use /seal.",
      );
    }
    if (isPrepared || request.carriage) await this.turns.mustBeOpen(envelope);
    const holder = holderOfTurn(request, invitation.turn_id, now());
    return (
      holder && {
        requestId: request.id,
        position: holder.position,
        total: request.recipients.length,
        preparedSha256: isPrepared ? request.documentSha256 : undefined,
      }
    );
  }
}
