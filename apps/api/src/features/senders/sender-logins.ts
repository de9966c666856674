import {
  senderDecider,
  type SenderCommand,
  type SenderEvent,
  type SenderLogin,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { EventStore } from '../../platform/events/event-store.ts';
import { Streams } from '../../platform/events/streams.ts';

/** One stream for each code to a sender or a passkey's owner, named by its challenge's id. */
@Injectable()
export class SenderLogins extends Streams<SenderLogin, SenderCommand, SenderEvent> {
  constructor(store: EventStore) {
    super(store, senderDecider);
  }
}
