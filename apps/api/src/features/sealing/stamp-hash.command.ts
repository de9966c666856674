import { fromHex, toBase64 } from '@freesign/crypto';
import type { TimestampAnswer } from '@freesign/evidence';
import { Command, CommandHandler, QueryBus, type ICommandHandler } from '@nestjs/cqrs';
import { RateLimits, type Limit } from '../../platform/http/rate-limits.ts';
import type { SettingsReader } from '../../platform/settings/reader.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { GetValidationData } from './get-validation-data.query.ts';
import { TimestampAuthority } from './timestamps.ts';

/** Has a hash timestamped, for anyone. */
export class StampHash extends Command<TimestampAnswer> {
  constructor(readonly sha256: string) {
    super();
  }
}

export const readRenewalsPerDay = (read: SettingsReader): number =>
  read.integer('TSA_RENEWALS_PER_DAY', 500, 1, 10_000);

@CommandHandler(StampHash)
export class StampHashHandler implements ICommandHandler<StampHash> {
  /** For all visitors together. An outside authority has a quota, which sealing needs. */
  private readonly relayed: Limit;

  constructor(
    private readonly timestamps: TimestampAuthority,
    private readonly queries: QueryBus,
    private readonly limits: RateLimits,
    { read }: Settings,
  ) {
    this.relayed = {
      name: 'relayed-timestamps',
      hits: readRenewalsPerDay(read),
      seconds: 86_400,
      cause: 'This server has renewed as many files as its operator allows in a day.',
    };
  }

  async execute({ sha256 }: StampHash): Promise<TimestampAnswer> {
    const data = await this.queries.execute(new GetValidationData());
    const charges =
      this.timestamps.source === 'outside' ? [{ limit: this.relayed, subject: 'everyone' }] : [];
    const release = await this.limits.take(...charges);
    const timestamp = await this.timestamps.stamp(fromHex(sha256)).catch(async (error: unknown) => {
      await release();
      throw error;
    });
    if (!timestamp) throw new Error('An authority that is not `none` gave no timestamp.');
    return { token_base64: toBase64(timestamp.token), ...data };
  }
}
