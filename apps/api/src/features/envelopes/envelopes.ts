import {
  envelopeDecider,
  type EnvelopeCommand,
  type EnvelopeEvent,
  type EnvelopeState,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { EventStore } from '../../platform/events/event-store.ts';
import { Streams } from '../../platform/events/streams.ts';

/** One stream for each envelope, named by its id. */
@Injectable()
export class Envelopes extends Streams<EnvelopeState, EnvelopeCommand, EnvelopeEvent> {
  constructor(store: EventStore) {
    super(store, envelopeDecider);
  }
}
