import {
  Erased,
  evolveEnvelope,
  existing,
  refuse,
  toDomainEvent,
  type Envelope,
  type EnvelopeEvent,
} from '@freesign/domain';
import type { Bundle, Receipt } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { pause } from '../../platform/jobs/pause.ts';
import { Keyring } from '../../platform/keyring/keyring.ts';
import { Envelopes, type FinalSecret } from '../envelopes/index.ts';
import type { KeptEvents } from '../requests/index.ts';
import { LogReader, LogWriter } from '../transparency/index.ts';
import { Checkpoints } from '../witnessing/index.ts';

const LOG_WAIT_MILLISECONDS = 2000;

/** One envelope's part of a bundle. */
type Trail = NonNullable<Bundle['envelopes']>[number];

function finalOf({ final }: Envelope): NonNullable<Envelope['final']> {
  if (final) return final;
  refuse('envelope_not_finalized', 'There is no receipt yet: the envelope is not finalized.');
}

function otsProofsOf({ signers }: Envelope): Trail['ots_proofs'] {
  const seals = signers.flatMap((signer) => signer.seals);
  return seals.flatMap(({ byterange_sha256, anchor: { proof_base64 } }) =>
    proof_base64 ? [{ anchored_hash: byterange_sha256, proof_base64 }] : [],
  );
}

/** Receipts with their final hash, and the bundles around them. */
@Injectable()
export class Proofs {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly keyring: Keyring,
    private readonly logReader: LogReader,
    private readonly logWriter: LogWriter,
    private readonly checkpoints: Checkpoints,
  ) {}

  /** From the stream, since the tables hold no encrypted part. */
  async envelope(id: string, kept?: KeptEvents): Promise<Envelope> {
    const events = kept?.[id]?.map((event) => toDomainEvent<EnvelopeEvent>(event));
    if (events) return existing(events.reduce(evolveEnvelope, undefined));
    return existing(await this.envelopes.load(id));
  }

  receiptOf(envelope: Envelope): Receipt {
    if (envelope.erasedAt && !envelope.final?.encrypted) throw new Erased(envelope.erasedAt);
    const { encrypted } = finalOf(envelope);
    return this.keyring.secrets.decrypt<FinalSecret>(envelope.id, encrypted).receipt;
  }

  /** For the finalized envelopes that one receipt is about, in the order of signing. */
  async bundle(receipt: Receipt, envelopes: Envelope[], kept?: KeptEvents): Promise<Bundle> {
    const last = existing(envelopes.at(-1));
    const transparency = await this.inclusionOf(last.id);
    const checkpoint =
      transparency && (await this.checkpoints.proofIfReadable(transparency.entry_id));
    return {
      formatVersion: '1.0',
      type: 'FreeSignProofBundle',
      vc: receipt,
      keys: this.keyring.document,
      transparency,
      ...(checkpoint && { checkpoint }),
      envelopes: await Promise.all(envelopes.map((envelope) => this.trailOf(envelope, kept))),
    };
  }

  private async trailOf(envelope: Envelope, kept?: KeptEvents): Promise<Trail> {
    const final = finalOf(envelope);
    return {
      envelope_id: envelope.id,
      audit_events: kept?.[envelope.id] ?? (await this.envelopes.wholeHistory(envelope.id)),
      final_payload: { ...final.final_payload },
      final_signature_base64url: final.final_signature_base64url,
      ots_proofs: otsProofsOf(envelope),
    };
  }

  /**
   * A bundle is asked for right after finalizing, so the log is given a moment. If it is stuck,
   * the bundle goes without.
   */
  private async inclusionOf(envelopeId: string): Promise<Bundle['transparency']> {
    let entry = await this.logReader.entryIfReadable(envelopeId);
    if (!entry) {
      await this.waitForLog();
      entry = await this.logReader.entryIfReadable(envelopeId);
    }
    if (!entry) return null;
    const { entry_id, leaf_hash, merkle_proof, signed_tree_head } = entry;
    return { entry_id, leaf_hash, merkle_proof, signed_tree_head };
  }

  private async waitForLog(): Promise<void> {
    const waiting = new AbortController();
    // The log's own job meets the same failure, and reports it.
    const caughtUp = this.logWriter.catchUp().catch(() => undefined);
    await Promise.race([caughtUp, pause(LOG_WAIT_MILLISECONDS, waiting.signal)]);
    waiting.abort();
  }
}
