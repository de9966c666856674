// A party says what they think of the file: it is right, it is wrong, or they will not sign it.
import {
  knownRequest,
  recipientByLink,
  SENDER,
  signersInOrder,
  type Origin,
  type RequestCommand,
  type SigningRequest,
} from '@freesign/domain';
import type { RecipientAnswer, RequestAnswer } from '@freesign/evidence';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { now } from '../../platform/events/ids.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { partyAt } from './parties.ts';
import { ProvenRecipients } from './proven-recipients.ts';
import { RequestViews } from './request-views.ts';
import { Requests } from './requests.ts';
import { SenderActions, type SenderAction } from './sender-actions.ts';

type Finding =
  { type: 'confirm'; finalSha256: string } | { type: 'dispute'; position: number; reason: string };

type Refusal = { type: 'decline'; reason: string };

export const CONFIRM_ERRORS = ['request_not_completed', 'wrong_revision'];
export const DISPUTE_ERRORS = [
  'request_closed',
  'request_confirmed',
  'recipient_not_found',
  'turn_not_done',
];

function commandOf(
  finding: Finding,
  by: number,
  requestId: string,
  secrets: Secrets,
): RequestCommand {
  if (finding.type === 'confirm') return { ...finding, now: now(), by };
  const encrypted = secrets.encrypt(requestId, { reason: finding.reason });
  return { type: 'dispute', now: now(), by, position: finding.position, encrypted };
}

/** The sender confirms or disputes. */
export class JudgeAsSender extends Command<RequestAnswer> {
  constructor(
    readonly input: SenderAction,
    readonly finding: Finding,
  ) {
    super();
  }
}

@CommandHandler(JudgeAsSender)
export class JudgeAsSenderHandler implements ICommandHandler<JudgeAsSender> {
  constructor(
    private readonly actions: SenderActions,
    private readonly secrets: Secrets,
  ) {}

  execute({ input, finding }: JudgeAsSender): Promise<RequestAnswer> {
    return this.actions.execute(input, [], () =>
      commandOf(finding, SENDER, input.requestId, this.secrets),
    );
  }
}

/** A recipient who has proved their address in this envelope confirms, disputes or declines. */
export class JudgeAsSigner extends Command<RecipientAnswer> {
  constructor(
    readonly input: { envelopeId: string; origin: Origin },
    readonly finding: Finding | Refusal,
  ) {
    super();
  }
}

@CommandHandler(JudgeAsSigner)
export class JudgeAsSignerHandler implements ICommandHandler<JudgeAsSigner> {
  constructor(
    private readonly proven: ProvenRecipients,
    private readonly requests: Requests,
    private readonly views: RequestViews,
    private readonly secrets: Secrets,
  ) {}

  async execute({ input, finding }: JudgeAsSigner): Promise<RecipientAnswer> {
    const {
      request: { id },
      linkId,
      position,
    } = await this.proven.present(input.envelopeId);
    const { state } = await this.requests.execute(id, input.origin, (loaded) => {
      const request = knownRequest(loaded);
      recipientByLink(request, linkId);
      if (finding.type === 'decline') {
        const encrypted = this.secrets.encrypt(id, { reason: finding.reason });
        return { type: 'decline', now: now(), linkId, encrypted };
      }
      const by = finding.type === 'confirm' ? this.lastTurnOf(request, position) : position;
      return commandOf(finding, by, id, this.secrets);
    });
    return this.views.forProven(knownRequest(state), position);
  }

  /** One address may sign in two roles, and cannot confirm in one what it claimed in the other. */
  private lastTurnOf(request: SigningRequest, position: number): number {
    const parties = this.requests.partiesOf(request);
    const { email } = partyAt(parties, position);
    const own = signersInOrder(request).filter(
      (each) => partyAt(parties, each.position).email === email,
    );
    return own.at(-1)?.position ?? position;
  }
}
