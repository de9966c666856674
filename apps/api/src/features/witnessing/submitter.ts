import { fromHex, verifyConsistency, type NoteSigner } from '@freesign/crypto';
import type { ForkRefusal } from '@freesign/domain';
import { signCheckpoint } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { LogReader, type Tree } from '../transparency/index.ts';
import { addCheckpoint } from './add-checkpoint.ts';
import { Cosignatures } from './cosignatures.ts';
import type { Witness } from './witness-settings.ts';

/** Another process may move the witness on between two tries. */
const MAX_TRIES = 4;

/** A tree to show a witness, and the size that the witness is thought to know. */
export interface Errand {
  witness: Witness;
  signer: NoteSigner;
  tree: Tree;
  oldSize: number;
}

/** The size that the witness has now cosigned, or its refusal. */
export type Outcome = { size: number } | { refusal: ForkRefusal };

/** Takes one checkpoint to one witness, and stores the cosignature. */
@Injectable()
export class Submitter {
  constructor(
    private readonly log: LogReader,
    private readonly cosignatures: Cosignatures,
  ) {}

  /** Throws where the witness neither cosigns nor refuses a fork. */
  async submit(errand: Errand, signal: AbortSignal): Promise<Outcome> {
    const { witness, signer } = errand;
    const parties = { origin: signer.key.name, witness: witness.key.vkey };
    let { tree, oldSize } = errand;
    const refused = (fault: ForkRefusal['fault'], witness_size: number): Outcome => ({
      refusal: { ...parties, fault, tree_size: tree.size, witness_size },
    });

    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const proof = await this.proof(oldSize, tree);
      const note = signCheckpoint(tree, signer);
      const answer = await addCheckpoint(witness, { oldSize, proof, note }, signal);
      if (answer.type === 'cosigned') {
        const { size: tree_size, rootHash: root_hash } = tree;
        await this.cosignatures.add({ ...parties, tree_size, root_hash, line: answer.line });
        return { size: tree_size };
      }
      if (answer.type === 'inconsistent') return refused('different', oldSize);
      // That is how the protocol says "this size, with another root".
      if (answer.size === oldSize && oldSize === tree.size) return refused('different', oldSize);
      if (answer.size > tree.size) {
        if (await this.log.isShorterThan(answer.size)) return refused('shorter', answer.size);
        tree = await this.log.tree();
      }
      oldSize = answer.size;
    }
    throw new Error('It keeps answering with HTTP 409, whichever size it is told.');
  }

  /** Checked here, so that a damaged table of ours does not look like a fork. */
  private async proof(oldSize: number, { size, rootHash }: Tree): Promise<string[]> {
    if (oldSize === 0 || oldSize === size) return [];
    const { from_root_hash: oldRoot, proof } = await this.log.consistency(oldSize, size);
    const hashes = proof.map(fromHex);
    if (verifyConsistency(oldSize, size, fromHex(oldRoot), fromHex(rootHash), hashes)) return proof;
    throw new Error("The table log_nodes does not fit the log's heads. Run: freesign rebuild");
  }
}
