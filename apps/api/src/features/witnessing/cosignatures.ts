import {
  cosignaturesDecider,
  cosignaturesStream,
  NO_ORIGIN,
  type AddCosignature,
  type Cosignature,
  type Cosigned,
} from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { MoreThanOrEqual, type FindOptionsWhere, type Repository } from 'typeorm';
import { EventStore } from '../../platform/events/event-store.ts';
import { now } from '../../platform/events/ids.ts';
import { Projector } from '../../platform/events/projector.ts';
import { Streams } from '../../platform/events/streams.ts';
import { CosignatureRow } from './cosignature.entities.ts';

/** How far back among each witness's cosignatures a checkpoint is sought that others share. */
const RECENT = 20;

/** The cosignatures that the log has collected. */
@Injectable()
export class Cosignatures {
  private readonly streams: Streams<string[], AddCosignature, Cosigned>;

  constructor(
    store: EventStore,
    private readonly projector: Projector,
  ) {
    this.streams = new Streams(store, cosignaturesDecider);
  }

  /** The caller has checked it. */
  async add(cosignature: Cosignature): Promise<void> {
    const stream = cosignaturesStream(cosignature);
    await this.streams.execute(stream, NO_ORIGIN, () => ({ now: now(), cosignature }));
  }

  /** The one on the largest tree: of one witness, or of any. */
  async newest(origin: string, witness?: string): Promise<CosignatureRow | undefined> {
    const [row] = await newestOf(await this.table(), witness ? { origin, witness } : { origin }, 1);
    return row;
  }

  /** All that one checkpoint has. */
  async on(origin: string, size: number): Promise<CosignatureRow[]> {
    const table = await this.table();
    return table.find({ where: { origin, tree_size: size }, order: { witness: 'ASC' } });
  }

  /**
   * The checkpoint of at least this size that most of these witnesses have cosigned, and of those
   * the newest. Where none of them has, it is the newest that an earlier witness cosigned.
   */
  async best(leastSize: number, witnesses: string[]): Promise<CosignatureRow | undefined> {
    const table = await this.table();
    const tree_size = MoreThanOrEqual(leastSize);
    const rows: CosignatureRow[] = [];
    for (const witness of witnesses) {
      rows.push(...(await newestOf(table, { witness, tree_size }, RECENT)));
    }
    if (rows.length === 0) rows.push(...(await newestOf(table, { tree_size }, 1)));
    return mostShared(rows);
  }

  private async table(): Promise<Repository<CosignatureRow>> {
    return (await this.projector.current()).getRepository(CosignatureRow);
  }
}

function newestOf(
  table: Repository<CosignatureRow>,
  where: FindOptionsWhere<CosignatureRow>,
  take: number,
): Promise<CosignatureRow[]> {
  return table.find({ where, order: { tree_size: 'DESC', cosigned_at: 'DESC' }, take });
}

/** Of two origins at one size the later wins, since the rows come newest first. */
function mostShared(rows: CosignatureRow[]): CosignatureRow | undefined {
  const byCheckpoint = new Map<string, number>();
  const keyOf = ({ origin, tree_size }: CosignatureRow): string => `${origin} ${tree_size}`;
  for (const row of rows) byCheckpoint.set(keyOf(row), (byCheckpoint.get(keyOf(row)) ?? 0) + 1);
  const countOf = (row: CosignatureRow): number => byCheckpoint.get(keyOf(row)) ?? 0;
  return rows.sort((a, b) => countOf(b) - countOf(a) || b.tree_size - a.tree_size)[0];
}
