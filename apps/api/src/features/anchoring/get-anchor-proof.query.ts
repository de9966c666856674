import { refuse } from '@freesign/domain';
import { Query, QueryBus, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { GetEnvelope } from '../envelopes/index.ts';

export interface AnchorProofAnswer {
  anchored_hash: string;
  status: string;
  proof_base64: string;
}

/** The newest .ots proof of one of an envelope's anchors. */
export class GetAnchorProof extends Query<AnchorProofAnswer> {
  constructor(
    readonly envelopeId: string,
    readonly anchorId: string,
  ) {
    super();
  }
}

@QueryHandler(GetAnchorProof)
export class GetAnchorProofHandler implements IQueryHandler<GetAnchorProof> {
  constructor(private readonly queries: QueryBus) {}

  async execute({ envelopeId, anchorId }: GetAnchorProof): Promise<AnchorProofAnswer> {
    const envelope = await this.queries.execute(new GetEnvelope(envelopeId));
    const seals = envelope.signers.flatMap((signer) => signer.seals);
    const seal = seals.find(({ anchor }) => anchor.id === anchorId);
    if (!seal) refuse('anchor_not_found', 'This envelope has no such anchor.');
    const { status, proof_base64 } = seal.anchor;
    if (!proof_base64) {
      refuse('proof_not_available', 'No calendar has taken this seal yet, so there is no proof.');
    }
    return { anchored_hash: seal.byterange_sha256, status, proof_base64 };
  }
}
