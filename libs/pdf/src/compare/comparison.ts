import type { Sameness } from './sameness.ts';
import type { Snapshot } from './snapshot.ts';

/** What each rule is given. */
export interface Comparison {
  before: Snapshot;
  after: Snapshot;
  sameness: Sameness;
  /**
   * A first signature's own revision may also add one last page, the receipt's files, and fields
   * of any type.
   */
  isFirstSigning: boolean;
}
