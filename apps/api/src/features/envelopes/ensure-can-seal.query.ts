import type { Invitation } from '@freesign/domain';
import { Query } from '@nestjs/cqrs';

export const SEAL_READINESS_ERRORS = [
  'ca_unavailable',
  'tsa_failed',
  'files_off',
  'files_unavailable',
  'files_full',
];

/** Refuses where a ceremony that starts now could not be sealed. Sealing, above, answers it. */
export class EnsureCanSeal extends Query<void> {
  /** `invitation` is the envelope's, where it is a turn in a request. */
  constructor(readonly invitation?: Invitation) {
    super();
  }
}
