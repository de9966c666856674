import type { Origin, RequestField } from '@freesign/domain';
import type { RequestAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Settings } from '../../platform/settings/settings.ts';
import type { Sender } from '../senders/index.ts';
import type { Parties, Party } from './parties.ts';
import { invitationsBy, SenderActions } from './sender-actions.ts';

interface NewRequest {
  title: string;
  documentSha256: string;
  /** In the order of signing. */
  recipients: (Party & { fields: RequestField[] })[];
  sender: Sender;
  senderName: string;
  origin: Origin;
}

/** Asks people to sign a document, and invites the first of them. */
export class CreateRequest extends Command<RequestAnswer> {
  constructor(readonly input: NewRequest) {
    super();
  }
}

@CommandHandler(CreateRequest)
export class CreateRequestHandler implements ICommandHandler<CreateRequest> {
  constructor(
    private readonly actions: SenderActions,
    private readonly secrets: Secrets,
    private readonly settings: Settings,
  ) {}

  execute({ input }: CreateRequest): Promise<RequestAnswer> {
    const { title, documentSha256, recipients, sender, senderName, origin } = input;
    const requestId = newId('req');
    const parties: Parties = {
      title,
      sender: { name: senderName, email: sender.email },
      recipients: recipients.map(({ name, email }) => ({ name, email })),
    };
    const charges = [invitationsBy(sender, recipients.length)];
    return this.actions.start({ requestId, sender, origin }, charges, {
      type: 'create',
      now: now(),
      id: requestId,
      documentSha256,
      senderHmac: sender.hmac,
      lifeSeconds: this.settings.requestLifeSeconds,
      recipients: recipients.map(({ fields }) => ({ link_id: newId('lnk'), fields })),
      newTurnId: newId('trn'),
      encrypted: this.secrets.encrypt(requestId, parties),
    });
  }
}
