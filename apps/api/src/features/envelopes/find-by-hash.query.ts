import type { Envelope } from '@freesign/domain';
import type { MatchesAnswer } from '@freesign/evidence';
import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import type { FindOptionsWhere, Repository } from 'typeorm';
import { Projector } from '../../platform/events/projector.ts';
import { isUnreadable } from '../../platform/events/unreadable.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { EnvelopeRow } from './envelopes.entities.ts';
import { Envelopes } from './envelopes.ts';
import { presentEnvelope, signersInBrief } from './presenters.ts';

const PAGE = 200;
/** Fewer than the database has connections, so that a popular form leaves some to others. */
const READ_AT_ONCE = 4;

/**
 * The signed envelopes of a hash, oldest first. A final hash is its signer's claim, and anyone with
 * the same blank form has the original's, so there may be many.
 */
export class FindByHash extends Query<MatchesAnswer> {
  constructor(
    readonly sha256: string,
    readonly offset = 0,
  ) {
    super();
  }
}

@QueryHandler(FindByHash)
export class FindByHashHandler implements IQueryHandler<FindByHash> {
  constructor(
    private readonly projector: Projector,
    private readonly settings: Settings,
    private readonly streams: Envelopes,
  ) {}

  async execute({ sha256, offset }: FindByHash): Promise<MatchesAnswer> {
    const tables = await this.projector.current();
    const envelopes = tables.getRepository(EnvelopeRow);
    const rows = await envelopes.find({
      where: await this.waysToMatch(envelopes, sha256),
      order: { created_at: 'ASC', id: 'ASC' },
      skip: offset,
      take: PAGE + 1,
    });
    const readable = await this.withoutStalled(rows.slice(0, PAGE));
    return {
      document_sha256: sha256,
      matches: (await this.withNames(readable)).map((each) => presentMatch(each, sha256)),
      next_offset: rows.length > PAGE ? offset + PAGE : null,
    };
  }

  /**
   * Every match tells its final hash. If that found the turn which began from it, a blank form
   * would lead, turn by turn, to everyone who contracted with whom. A turn begins only once the one
   * before is finalized, so a later turn's original is always a final hash here.
   */
  private async waysToMatch(
    envelopes: Repository<EnvelopeRow>,
    sha256: string,
  ): Promise<FindOptionsWhere<EnvelopeRow>[]> {
    const asFinal = { final_pdf_sha256: sha256 };
    if (!this.settings.matchOriginals) return [asFinal];
    const asOriginal = { signed_document_sha256: sha256 };
    const isSignedFile = await envelopes.existsBy(asFinal);
    return [asFinal, isSignedFile ? { ...asOriginal, is_turn: false } : asOriginal];
  }

  /** From the streams. One that cannot be read is reported, and then treated as a stalled one. */
  private async withNames(rows: EnvelopeRow[]): Promise<Envelope[]> {
    const faults: Error[] = [];
    const load = (id: string): Promise<Envelope | undefined> =>
      this.streams.load(id).catch((error: unknown) => {
        if (!isUnreadable(error)) throw error;
        faults.push(error);
        return undefined;
      });
    const states = [];
    for (let start = 0; start < rows.length; start += READ_AT_ONCE) {
      const some = rows.slice(start, start + READ_AT_ONCE);
      states.push(...(await Promise.all(some.map(({ id }) => load(id)))));
    }
    const [fault] = faults;
    if (fault && faults.length === rows.length) throw fault;
    return states.filter((state) => state !== undefined);
  }

  /** One stalled envelope does not hide the others of its form, and is never told as "no match". */
  private async withoutStalled(rows: EnvelopeRow[]): Promise<EnvelopeRow[]> {
    const stalled = await this.projector.stalledAmong(rows.map(({ id }) => id));
    const [first] = stalled;
    if (first && stalled.size === rows.length) await this.projector.current(first);
    return rows.filter(({ id }) => !stalled.has(id));
  }
}

function presentMatch(envelope: Envelope, sha256: string): MatchesAnswer['matches'][number] {
  return {
    ...presentEnvelope(envelope),
    envelope_id: envelope.id,
    matched: envelope.final?.final_pdf_sha256 === sha256 ? 'final' : 'original',
    signers: signersInBrief(envelope),
  };
}
