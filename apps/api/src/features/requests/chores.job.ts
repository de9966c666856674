import { knownRequest, NO_ORIGIN } from '@freesign/domain';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { LessThanOrEqual } from 'typeorm';
import { Database } from '../../platform/database/database.ts';
import { Erasures } from '../../platform/events/erasures.ts';
import { now } from '../../platform/events/ids.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Uploads } from '../uploads/index.ts';
import { RECEIPTS } from './request-kind.ts';
import { RequestRow } from './requests.entities.ts';
import { Requests } from './requests.ts';

const INTERVAL_MILLISECONDS = 2000;

/** Reminds, warns of a deletion, and deletes. The table says where to look; the stream decides. */
@Injectable()
export class ChoresJob implements OnApplicationBootstrap {
  constructor(
    private readonly jobs: Jobs,
    private readonly database: Database,
    private readonly requests: Requests,
    private readonly uploads: Uploads,
    private readonly erasures: Erasures,
  ) {}

  onApplicationBootstrap(): void {
    this.jobs.every('chores', INTERVAL_MILLISECONDS, async (signal) => {
      const rows = await this.database
        .repository(RequestRow)
        .find({ select: { id: true }, where: { chore_at: LessThanOrEqual(now()) } });
      const ids = rows.map(({ id }) => id);
      await this.jobs.each('chores', ids, (id) => this.doChores(id), signal);
    });
  }

  /** The event comes first, so that no request ever offers a part that has gone. */
  async doChores(id: string): Promise<void> {
    const { state } = await this.requests.execute(id, NO_ORIGIN, () => ({
      type: 'doChores',
      now: now(),
    }));
    const { carriage, erasure } = knownRequest(state);
    if (erasure?.proof && erasure.proof.until <= now()) await this.eraseProof(id);
    const { deletedAt, isPurged } = carriage ?? {};
    if (!deletedAt || isPurged) return;
    await this.uploads.release(id);
    await this.requests.execute(id, NO_ORIGIN, () => ({ type: 'recordPurge', now: now() }));
  }

  /** Here the keys go first, so that the chore stays due until they have. */
  private async eraseProof(id: string): Promise<void> {
    await this.erasures.erase(id, [RECEIPTS], 'request');
    await this.requests.execute(id, NO_ORIGIN, () => ({ type: 'recordProofErased', now: now() }));
  }
}
