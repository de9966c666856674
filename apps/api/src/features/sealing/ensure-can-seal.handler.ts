import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { EnsureCanSeal } from '../envelopes/index.ts';
import { Authority } from './authority.ts';

/** Time enough to read the mail, type the code and seal a large file. */
const CEREMONY_MILLISECONDS = 3_600_000;

@QueryHandler(EnsureCanSeal)
export class EnsureCanSealHandler implements IQueryHandler<EnsureCanSeal> {
  constructor(private readonly authority: Authority) {}

  async execute(): Promise<void> {
    this.authority.mustBeUsable(CEREMONY_MILLISECONDS);
  }
}
