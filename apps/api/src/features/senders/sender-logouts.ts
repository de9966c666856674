import {
  logoutsDecider,
  type LogoutCommand,
  type LogoutEvent,
  type Logouts,
  type Origin,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { EventStore } from '../../platform/events/event-store.ts';
import { Streams } from '../../platform/events/streams.ts';
import { Secrets } from '../../platform/keys/secrets.ts';

/** One stream for each sender who has logged out, named by a keyed hash. None is ever served. */
@Injectable()
export class SenderLogouts {
  private readonly streams: Streams<Logouts, LogoutCommand, LogoutEvent>;

  constructor(
    store: EventStore,
    private readonly secrets: Secrets,
  ) {
    this.streams = new Streams(store, logoutsDecider);
  }

  /** Read from the store each time, so that a logout holds at once in every process. */
  of(email: string): Promise<Logouts> {
    return this.streams.load(this.streamOf(email));
  }

  async add(email: string, now: string, origin: Origin): Promise<void> {
    await this.streams.execute(this.streamOf(email), origin, () => ({ type: 'logOut', now }));
  }

  private streamOf(email: string): string {
    return `logouts-${this.secrets.emailHmac('logouts', email)}`;
  }
}
