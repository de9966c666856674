// The queries about one envelope, for REST and MCP alike.
import { Erased, refuse, type Envelope } from '@freesign/domain';
import type { AuditAnswer, ReceiptsAnswer } from '@freesign/evidence';
import { Query, QueryBus, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { Envelopes } from './envelopes.ts';
import { auditAnswerOf, presentReceipts, signedSigners } from './presenters.ts';

const noSuchEnvelope = (): never =>
  refuse('envelope_not_found', 'There is no envelope with this id.');

/** An envelope's state from its stream, since no table holds a name. */
export class GetEnvelope extends Query<Envelope> {
  constructor(readonly envelopeId: string) {
    super();
  }
}

@QueryHandler(GetEnvelope)
export class GetEnvelopeHandler implements IQueryHandler<GetEnvelope> {
  constructor(private readonly envelopes: Envelopes) {}

  async execute({ envelopeId }: GetEnvelope): Promise<Envelope> {
    return (await this.envelopes.load(envelopeId)) ?? noSuchEnvelope();
  }
}

export class GetReceipts extends Query<ReceiptsAnswer> {
  constructor(readonly envelopeId: string) {
    super();
  }
}

@QueryHandler(GetReceipts)
export class GetReceiptsHandler implements IQueryHandler<GetReceipts> {
  constructor(private readonly queries: QueryBus) {}

  async execute({ envelopeId }: GetReceipts): Promise<ReceiptsAnswer> {
    const envelope = await this.queries.execute(new GetEnvelope(envelopeId));
    const { closedAt } = envelope;
    if (closedAt && signedSigners(envelope).length === 0)
      throw new Erased(closedAt, 'This envelope');
    return presentReceipts(envelope);
  }
}

export class GetAudit extends Query<AuditAnswer> {
  constructor(readonly envelopeId: string) {
    super();
  }
}

/** Straight from the stream: the stored event is the audit event. */
@QueryHandler(GetAudit)
export class GetAuditHandler implements IQueryHandler<GetAudit> {
  constructor(private readonly envelopes: Envelopes) {}

  async execute({ envelopeId }: GetAudit): Promise<AuditAnswer> {
    const events = await this.envelopes.history(envelopeId);
    return events.length ? auditAnswerOf(envelopeId, events) : noSuchEnvelope();
  }
}
