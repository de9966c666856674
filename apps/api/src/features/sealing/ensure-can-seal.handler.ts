import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { EnsureCanSeal } from '../envelopes/index.ts';
import { Carrying } from '../uploads/index.ts';
import { Authority } from './authority.ts';
import { TimestampAuthority } from './timestamps.ts';

/** Time enough to read the mail, type the code and seal a large file. */
const CEREMONY_MILLISECONDS = 3_600_000;

/** Each service remembers its last success, so that this seldom calls anyone. */
@QueryHandler(EnsureCanSeal)
export class EnsureCanSealHandler implements IQueryHandler<EnsureCanSeal> {
  constructor(
    private readonly authority: Authority,
    private readonly timestamps: TimestampAuthority,
    private readonly carrying: Carrying,
  ) {}

  async execute({ invitation }: EnsureCanSeal): Promise<void> {
    this.authority.mustBeUsable(CEREMONY_MILLISECONDS);
    const isCarried = invitation?.link_id !== undefined;
    await Promise.all([
      // The seal needs this list anyway, and making it shows that the CA's key still signs.
      this.authority.crl(),
      this.timestamps.ensureReady(),
      isCarried ? this.carrying.ensureWritable() : undefined,
    ]);
  }
}
