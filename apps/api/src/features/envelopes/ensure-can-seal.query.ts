import { Query } from '@nestjs/cqrs';

/** Refuses where a ceremony that starts now could not be sealed. Sealing, above, answers it. */
export class EnsureCanSeal extends Query<void> {}
