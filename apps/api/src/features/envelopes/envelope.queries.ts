// The queries about one envelope, for REST and MCP alike.
import { refuse, type Envelope } from '@freesign/domain';
import type { AuditAnswer, ReceiptsAnswer } from '@freesign/evidence';
import { Query, QueryBus, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { Projector } from '../../platform/events/projector.ts';
import { EnvelopeRow, stateOfRow } from './envelopes.entities.ts';
import { Envelopes } from './envelopes.ts';
import { auditAnswerOf, presentReceipts } from './presenters.ts';

const noSuchEnvelope = (): never =>
  refuse('envelope_not_found', 'There is no envelope with this id.');

/** An envelope's state from its table, so without the encrypted parts. */
export class GetEnvelope extends Query<Envelope> {
  constructor(readonly envelopeId: string) {
    super();
  }
}

@QueryHandler(GetEnvelope)
export class GetEnvelopeHandler implements IQueryHandler<GetEnvelope> {
  constructor(private readonly projector: Projector) {}

  async execute({ envelopeId }: GetEnvelope): Promise<Envelope> {
    const tables = await this.projector.current(envelopeId);
    const row = await tables.getRepository(EnvelopeRow).findOneBy({ id: envelopeId });
    return row ? stateOfRow(row) : noSuchEnvelope();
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
    return presentReceipts(await this.queries.execute(new GetEnvelope(envelopeId)));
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
