import { knownRequest, type Origin, type RequestCommand } from '@freesign/domain';
import type { RequestAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { RateLimits, type Charge, type Limit } from '../../platform/http/rate-limits.ts';
import type { Sender } from '../senders/index.ts';
import { RequestViews } from './request-views.ts';
import { Requests } from './requests.ts';

/** A reminder, a corrected address and a repeated turn count as one invitation each. */
const INVITATIONS: Limit = { name: 'invitations', hits: 100, seconds: 24 * 3600 };

/** What every command of a sender's about one request carries. */
export interface SenderAction {
  requestId: string;
  sender: Sender;
  origin: Origin;
}

/** The charge against a sender's daily invitations. */
export function invitationsBy(sender: Sender, count = 1): Charge {
  return { limit: INVITATIONS, subject: sender.email, count };
}

/** What a sender's commands share: whose request it is, the limits on mail, and the answer. */
@Injectable()
export class SenderActions {
  constructor(
    private readonly requests: Requests,
    private readonly views: RequestViews,
    private readonly limits: RateLimits,
  ) {}

  /** Starts the stream of a request whose id was just made. */
  async start(
    { requestId, origin }: SenderAction,
    charges: Charge[],
    command: RequestCommand,
  ): Promise<RequestAnswer> {
    const state = await this.charged(charges, () =>
      this.requests.start(requestId, origin, command),
    );
    return this.views.forSender(knownRequest(state));
  }

  /** Changes a request that is the sender's own. `commandFor` runs again after a conflict. */
  async execute(
    { requestId, sender, origin }: SenderAction,
    charges: Charge[],
    commandFor: () => RequestCommand,
  ): Promise<RequestAnswer> {
    // Before the charges, so that a stranger cannot use up a request's limits.
    await this.requests.ofSender(requestId, sender);
    const { state } = await this.charged(charges, () =>
      this.requests.execute(requestId, origin, commandFor),
    );
    return this.views.forSender(knownRequest(state));
  }

  /** A command that is refused mails nothing, and so counts against no limit. */
  private async charged<Result>(charges: Charge[], work: () => Promise<Result>): Promise<Result> {
    const release = await this.limits.take(...charges);
    try {
      return await work();
    } catch (error) {
      await release();
      throw error;
    }
  }
}
