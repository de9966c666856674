import { attestedHeadOf, refuse, verifyChain, type Envelope } from '@freesign/domain';
import type { AuditAnswer, MatchesAnswer, ReceiptsAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { EventStore } from '../../platform/events/event-store.ts';
import { Projector } from '../../platform/events/projector.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { EnvelopeRow, stateOfRow } from './envelope.projection.ts';
import { presentEnvelope, presentReceipts, signersInBrief } from './presenters.ts';

const MATCHES_PAGE = 200;

const noSuchEnvelope = (): never =>
  refuse('envelope_not_found', 'There is no envelope with this id.');

/** The queries about envelopes, for REST and MCP alike. */
@Injectable()
export class Records {
  constructor(
    private readonly projector: Projector,
    private readonly store: EventStore,
    private readonly settings: Settings,
  ) {}

  async envelope(id: string): Promise<Envelope> {
    return stateOfRow(
      (await (await this.projector.current()).findOneBy(EnvelopeRow, { id })) ?? noSuchEnvelope(),
    );
  }

  async receipts(id: string): Promise<ReceiptsAnswer> {
    return presentReceipts(await this.envelope(id));
  }

  async anchorWithProof(
    envelopeId: string,
    anchorId: string,
  ): Promise<{ anchored_hash: string; status: string; proof_base64: string }> {
    const seal = (await this.envelope(envelopeId)).signers
      .flatMap(({ seals }) => seals)
      .find(({ anchor }) => anchor.id === anchorId);
    if (!seal) refuse('anchor_not_found', 'This envelope has no such anchor.');
    const { status, proof_base64 } = seal.anchor;
    if (!proof_base64)
      refuse('proof_not_available', 'No calendar has taken this seal yet, so there is no proof.');
    return { anchored_hash: seal.byterange_sha256, status, proof_base64 };
  }

  /** Straight from the stream: the stored event is the audit event. */
  async audit(stream: string): Promise<AuditAnswer> {
    const events = (await this.store.read(stream)).map(({ event }) => event);
    if (events.length === 0) noSuchEnvelope();
    const attested = attestedHeadOf(events);
    return {
      envelope_id: stream,
      attested_audit_chain_head_hash: attested,
      chain: verifyChain(events, attested),
      events,
    };
  }

  /** A final hash is its signer's claim, and anyone with the same blank form has the original's, so there may be many. */
  async matches(sha256: string, offset = 0): Promise<MatchesAnswer> {
    const rows = await (
      await this.projector.current()
    ).find(EnvelopeRow, {
      where: [
        { final_pdf_sha256: sha256 },
        ...(this.settings.matchOriginals ? [{ signed_document_sha256: sha256 }] : []),
      ],
      order: { created_at: 'ASC', id: 'ASC' },
      skip: offset,
      take: MATCHES_PAGE + 1,
    });
    const matches = rows.slice(0, MATCHES_PAGE).map((row) => {
      const envelope = stateOfRow(row);
      const matched = row.final_pdf_sha256 === sha256 ? ('final' as const) : ('original' as const);
      return {
        ...presentEnvelope(envelope),
        envelope_id: row.id,
        matched,
        signers: signersInBrief(envelope),
      };
    });
    return {
      document_sha256: sha256,
      matches,
      next_offset: rows.length > MATCHES_PAGE ? offset + MATCHES_PAGE : null,
    };
  }
}
