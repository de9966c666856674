import { readSignatureLines, readVerifierKey, verifyNote } from '@freesign/crypto';
import {
  CHECKPOINTS_STREAM,
  checkpointsDecider,
  dataOf,
  LOG_STREAM,
  toDomainEvent,
  type AuditEvent,
  type CheckpointsEvent,
  type Cosignature,
  type TreeHead,
} from '@freesign/domain';
import { checkpointText } from '@freesign/evidence';
import { EMPTY_TREE } from '../transparency/index.ts';
import { alarmWithHint, nameIn } from './alarm-text.ts';
import { cosignatureIn, isCosignature } from './cosignature.projection.ts';

/** Is shown every event in order, and holds the cosignatures against the log. */
export class WitnessAudit {
  private state = checkpointsDecider.initial;
  /** The root of each head so far, by size. */
  private readonly roots = new Map([[EMPTY_TREE.size, EMPTY_TREE.rootHash]]);

  /** `unreadable` holds the streams that the caller has reported and shows no more of. */
  constructor(
    private readonly report: (problem: string) => void,
    private readonly unreadable: ReadonlySet<string>,
  ) {}

  /** Throws on an event that it needs and cannot read. */
  see(stored: AuditEvent): void {
    if (stored.event_type === 'log.appended') {
      const { tree_size, root_hash } = dataOf(stored).head as TreeHead;
      this.roots.set(tree_size, root_hash);
    }
    if (stored.envelope_id === CHECKPOINTS_STREAM) {
      this.state = checkpointsDecider.evolve(this.state, toDomainEvent<CheckpointsEvent>(stored));
    }
    if (isCosignature(stored)) this.check(cosignatureIn(stored));
  }

  /** The refusals that stand after the last event. */
  get alarms(): string[] {
    return this.state.alarms.map(alarmWithHint);
  }

  private check(cosignature: Cosignature): void {
    const { origin, tree_size: size, root_hash: rootHash, witness, line } = cosignature;
    const subject = `The cosignature of ${nameIn(witness)} at size ${size}`;
    const note = {
      text: checkpointText({ origin, size, rootHash }),
      signatures: readSignatureLines(line),
    };
    if (verifyNote(note, readVerifierKey(witness)).state !== 'valid') {
      this.report(`${subject} is not that witness's.`);
    }
    if (this.unreadable.has(LOG_STREAM) || this.unreadable.has(CHECKPOINTS_STREAM)) return;
    const isOurOrigin = this.state.origins.some((ours) => ours.origin === origin);
    if (!isOurOrigin || this.roots.get(size) !== rootHash) {
      this.report(`${subject} is for another log than this one.`);
    }
  }
}
