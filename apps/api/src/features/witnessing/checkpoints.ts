import type { NoteSigner } from '@freesign/crypto';
import { signCheckpoint, type CheckpointProof } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { isUnreadable } from '../../platform/events/unreadable.ts';
import { LogReader, type Tree } from '../transparency/index.ts';
import { Cosignatures } from './cosignatures.ts';
import { Origins } from './origins.ts';
import { WitnessSettings } from './witness-settings.ts';

/** How long after its round a checkpoint waits for a first cosignature. */
const GRACE_SECONDS = 3;

/**
 * The checkpoints as others see them. The log's own signature is made when it is asked for:
 * Ed25519 always gives the same, and only trees that a stored head has fixed are signed.
 */
@Injectable()
export class Checkpoints {
  constructor(
    private readonly log: LogReader,
    private readonly origins: Origins,
    private readonly cosignatures: Cosignatures,
    private readonly settings: WitnessSettings,
  ) {}

  /**
   * The newest cosigned checkpoint, unless the witnesses have fallen behind: they must not be able
   * to stop the log. Both sizes only grow, so the larger of them does too.
   */
  async newest(): Promise<string> {
    const signer = await this.origins.signer();
    const { witnesses, intervalSeconds } = this.settings;
    if (witnesses.length === 0) return this.note(signer, await this.log.tree());
    const overdue = await this.log.tree(Date.now() - (intervalSeconds + GRACE_SECONDS) * 1000);
    const cosigned = await this.cosignatures.newest(signer.key.name);
    if (!cosigned || cosigned.tree_size < overdue.size) return this.note(signer, overdue);
    return this.note(signer, { size: cosigned.tree_size, rootHash: cosigned.root_hash });
  }

  /** A cosigned checkpoint that holds an entry, with the proof. Entries count from 1. */
  async proofOf(entryId: number): Promise<CheckpointProof | undefined> {
    if (entryId < 1) return undefined;
    const cosigned = await this.cosignatures.best(entryId, this.settings.keys);
    if (!cosigned) return undefined;
    const signer = this.origins.signerOf(cosigned.origin);
    const tree = { size: cosigned.tree_size, rootHash: cosigned.root_hash };
    return {
      note: await this.note(signer, tree),
      log_key: signer.key.vkey,
      leaf_index: entryId - 1,
      proof: await this.log.inclusion(entryId, tree.size),
    };
  }

  /** For a bundle, which can go without one while the log is stalled. */
  async proofIfReadable(entryId: number): Promise<CheckpointProof | undefined> {
    try {
      return await this.proofOf(entryId);
    } catch (error) {
      if (isUnreadable(error)) return undefined;
      throw error;
    }
  }

  private async note(signer: NoteSigner, tree: Tree): Promise<string> {
    const cosignatures = await this.cosignatures.on(signer.key.name, tree.size);
    return signCheckpoint(tree, signer) + cosignatures.map(({ line }) => line).join('');
  }
}
