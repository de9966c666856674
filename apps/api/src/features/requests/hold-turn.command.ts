import { carriageOf, recipientByLink } from '@freesign/domain';
import type { HoldAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { Passkeys } from '../passkeys/index.ts';
import { attemptOf } from './invited-envelopes.ts';
import { partyAt } from './parties.ts';
import {
  isProven,
  ProvenRecipients,
  refuseUnproven,
  type InvitedEnvelope,
} from './proven-recipients.ts';
import { versionOf } from './request-details.ts';
import { Requests } from './requests.ts';
import { Turns } from './turns.ts';

/** Takes or renews the hold on a carried request's turn, and says which version is the newest. */
export class HoldTurn extends Command<HoldAnswer> {
  constructor(readonly envelopeId: string) {
    super();
  }
}

@CommandHandler(HoldTurn)
export class HoldTurnHandler implements ICommandHandler<HoldTurn> {
  constructor(
    private readonly proven: ProvenRecipients,
    private readonly requests: Requests,
    private readonly turns: Turns,
    private readonly passkeys: Passkeys,
  ) {}

  async execute({ envelopeId }: HoldTurn): Promise<HoldAnswer> {
    const invited = await this.proven.invited(envelopeId);
    carriageOf(invited.request);
    if (!isProven(invited.envelope)) return this.peek(invited);
    const request = await this.turns.hold(invited.envelope);
    return { held_until: carriageOf(request).hold?.until ?? now(), version: versionOf(request) };
  }

  /**
   * A passkey proves nothing before `/sign`, which takes the hold for it. Until then its envelope
   * only learns that the turn is free, or anyone with the link could keep the others waiting.
   */
  private async peek({ envelope, request, linkId }: InvitedEnvelope): Promise<HoldAnswer> {
    const { position } = recipientByLink(request, linkId);
    const { email } = partyAt(this.requests.partiesOf(request), position);
    const mayUsePasskey = envelope.signers.length > 0 && (await this.passkeys.of(email)).length > 0;
    if (!mayUsePasskey) refuseUnproven();
    const at = now();
    this.turns.mustBeFree(request, attemptOf(envelope).turnId, at);
    return { held_until: at, version: versionOf(request) };
  }
}
