import { FreeSignError } from '@freesign/crypto';
import type { ChosenTerms, RequestField, SigningOrder } from '@freesign/domain';
import type { RequestAnswer } from '@freesign/evidence';
import type { Language } from '@freesign/messages';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { newId, now } from '../../platform/events/ids.ts';
import type { Caller } from '../../platform/http/caller.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { Settings } from '../../platform/settings/settings.ts';
import type { Sender } from '../senders/index.ts';
import { Uploads } from '../uploads/index.ts';
import type { Parties, Party } from './parties.ts';
import { RepeatedRequests } from './repeated-requests.ts';
import { SHARED_LINK } from './requests.ts';
import { invitationsBy, SenderActions } from './sender-actions.ts';

/** A request with none of these is as the first release made it, mail included. */
interface Choices {
  isPrepared?: boolean;
  /** The encrypted file, which makes it a carried request. */
  uploadId?: string;
  about?: string;
  message?: string;
  copies?: Party[];
  order?: SigningOrder;
  expiresAt?: string;
  remindEveryDays?: number;
}

interface NewRequest {
  choices: Choices;
  title: string;
  documentSha256: string;
  /** In the order of signing. */
  recipients: (Party & { fields: RequestField[] })[];
  sender: Sender;
  senderName: string;
  /** The sender's. */
  language?: Language;
  origin: Caller;
  /** A repeat with this key gets the first answer, and makes no second request. */
  idempotencyKey?: string;
}

/** Asks people to sign a document, and invites the first of them unless it is carried. */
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
    private readonly uploads: Uploads,
    private readonly repeats: RepeatedRequests,
  ) {}

  async execute({ input }: CreateRequest): Promise<RequestAnswer> {
    const { idempotencyKey, sender, choices, title, documentSha256, recipients, senderName } =
      input;
    if (idempotencyKey === undefined) return this.create(input, newId('req'));
    const body = {
      choices,
      title,
      documentSha256,
      recipients,
      senderName,
      language: input.language,
    };
    const attempt = this.repeats.attemptOf(sender, idempotencyKey, body);
    const earlier = await this.repeats.firstAnswer(attempt);
    if (earlier) return earlier;
    try {
      return await this.create(input, attempt.requestId, attempt.bodySha256);
    } catch (error) {
      // A twin of this call may have come first.
      const twin = error instanceof FreeSignError && (await this.repeats.firstAnswer(attempt));
      if (twin) return twin;
      throw error;
    }
  }

  private async create(
    input: NewRequest,
    requestId: string,
    bodySha256?: string,
  ): Promise<RequestAnswer> {
    const { title, documentSha256, recipients, sender, senderName, origin } = input;
    const { message, copies, about, expiresAt } = input.choices;
    const terms = await this.termsOf(input, requestId);
    const at = now();
    const parties: Parties = {
      title,
      sender: { name: senderName, email: sender.email, language: input.language },
      recipients: recipients.map(({ name, email, language }) => ({ name, email, language })),
      message,
      copies,
      about,
      bodySha256,
    };
    const charges = [invitationsBy(sender, recipients.length + (copies?.length ?? 0))];
    return this.actions.start({ requestId, sender, origin }, charges, {
      type: 'create',
      now: at,
      id: requestId,
      documentSha256,
      senderHmac: sender.hmac,
      lifeSeconds: expiresAt
        ? Math.ceil((Date.parse(expiresAt) - Date.parse(at)) / 1000)
        : this.settings.requestLifeSeconds,
      recipients: recipients.map(({ fields }) => ({ link_id: newId('lnk'), fields })),
      newTurnId: newId('trn'),
      encrypted: this.secrets.encrypt(requestId, parties),
      terms,
    });
  }

  private async termsOf(
    { choices, recipients, sender }: NewRequest,
    requestId: string,
  ): Promise<ChosenTerms | undefined> {
    if (Object.values(choices).every((choice) => choice === undefined)) return undefined;
    const { uploadId } = choices;
    const file = uploadId ? await this.uploads.keep(uploadId, { sender }, requestId) : undefined;
    return {
      prepared: choices.isPrepared ?? false,
      order: choices.order ?? 'in_order',
      copy_count: choices.copies?.length ?? 0,
      sender_positions: recipients.flatMap(({ email }, i) => (email === sender.email ? i + 1 : [])),
      expires_at: choices.expiresAt,
      remind_every_days: choices.remindEveryDays,
      file: file && { link_id: newId(SHARED_LINK), upload_id: file.id, size: file.size },
    };
  }
}
