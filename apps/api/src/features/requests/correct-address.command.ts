import type { SigningRequest } from '@freesign/domain';
import type { RequestAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import type { Party } from './parties.ts';
import { Requests, SHARED_LINK } from './requests.ts';
import { invitationsBy, SenderActions, type SenderAction } from './sender-actions.ts';

/** Gives a recipient who has not signed another address, and ends the link that they had. */
export class CorrectAddress extends Command<RequestAnswer> {
  constructor(readonly input: SenderAction & { position: number; email: string }) {
    super();
  }
}

@CommandHandler(CorrectAddress)
export class CorrectAddressHandler implements ICommandHandler<CorrectAddress> {
  constructor(
    private readonly actions: SenderActions,
    private readonly requests: Requests,
    private readonly secrets: Secrets,
  ) {}

  execute({ input }: CorrectAddress): Promise<RequestAnswer> {
    const partyIn = (request: SigningRequest): Party | undefined =>
      this.requests.partiesOf(request).recipients[input.position - 1];
    return this.actions.execute(input, [invitationsBy(input.sender)], (request) => ({
      type: 'correctAddress',
      now: now(),
      position: input.position,
      newTurnId: newId('trn'),
      newLinkId: newId('lnk'),
      newSharedLinkId: newId(SHARED_LINK),
      isSender: input.email === input.sender.email,
      // The name and the language too, so that they outlast an erasure of the wrong address.
      encrypted: this.secrets.encrypt(input.requestId, {
        name: partyIn(request)?.name,
        language: partyIn(request)?.language,
        email: input.email,
      }),
    }));
  }
}
