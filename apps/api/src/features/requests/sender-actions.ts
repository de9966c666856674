import { knownRequest, type RequestCommand, type SigningRequest } from '@freesign/domain';
import type { RequestAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import type { Caller } from '../../platform/http/caller.ts';
import { RateLimits, type Charge } from '../../platform/http/rate-limits.ts';
import { MailQuotas } from '../../platform/mail/mail-quotas.ts';
import type { Sender } from '../senders/index.ts';
import { RequestViews } from './request-views.ts';
import { Requests } from './requests.ts';

/** Mails that a command is known to call for. It is refused where they pass the sender's quota. */
interface Invitations {
  sender: Sender;
  invitations: number;
}

type Cost = Invitations | Charge;

/** What every command of a sender's about one request carries. */
export interface SenderAction {
  requestId: string;
  sender: Sender;
  origin: Caller;
}

/** A reminder, a corrected address and a repeated turn count as one invitation each. */
export function invitationsBy(sender: Sender, count = 1): Invitations {
  return { sender, invitations: count };
}

function invitationsIn(costs: Cost[]): number {
  return costs.reduce((sum, cost) => sum + ('limit' in cost ? 0 : cost.invitations), 0);
}

/** What a sender's commands share: whose request it is, the limits on mail, and the answer. */
@Injectable()
export class SenderActions {
  constructor(
    private readonly requests: Requests,
    private readonly views: RequestViews,
    private readonly limits: RateLimits,
    private readonly quotas: MailQuotas,
  ) {}

  /** Starts the stream of a request whose id was just made. */
  async start(
    { requestId, origin }: SenderAction,
    costs: Cost[],
    command: RequestCommand,
  ): Promise<RequestAnswer> {
    const state = await this.charged(costs, origin, () =>
      this.requests.start(requestId, origin, command),
    );
    return this.views.forSender(knownRequest(state));
  }

  /** Changes a request that is the sender's own. `commandFor` runs again after a conflict. */
  async execute(
    { requestId, sender, origin }: SenderAction,
    costs: Cost[],
    commandFor: (request: SigningRequest) => RequestCommand,
  ): Promise<RequestAnswer> {
    // Before the charges, so that a stranger cannot use up a request's limits.
    await this.requests.ofSender(requestId, sender);
    let mailsBefore = 0;
    const { state } = await this.charged(costs, origin, () =>
      this.requests.execute(requestId, origin, (before) => {
        mailsBefore = knownRequest(before).mailCount;
        return commandFor(knownRequest(before));
      }),
    );
    const request = knownRequest(state);
    // Whatever else the command sent counts too. It is never refused: a sender can always cancel.
    const caused = request.outbox.filter(({ id, to }) => id > mailsBefore && to !== 0).length;
    const unpaid = caused - invitationsIn(costs);
    if (unpaid > 0) await this.quotas.countAnyway({ sender: sender.email, ip: origin.ip }, unpaid);
    return this.views.forSender(request);
  }

  /** A command that is refused mails nothing, and so counts against no limit. */
  private async charged<Result>(
    costs: Cost[],
    { ip }: Caller,
    work: () => Promise<Result>,
  ): Promise<Result> {
    const charges = costs.flatMap((cost) =>
      'limit' in cost
        ? cost
        : this.quotas.forAsking({ sender: cost.sender.email, ip }, cost.invitations),
    );
    const release = await this.limits.take(...charges);
    try {
      return await work();
    } catch (error) {
      await release();
      throw error;
    }
  }
}
