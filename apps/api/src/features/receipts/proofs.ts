import { existing, refuse, type Envelope } from '@freesign/domain';
import type { Bundle, Receipt } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { Envelopes } from '../envelopes/envelopes.ts';
import type { FinalSecret } from '../envelopes/finalize.ts';
import { Keyring } from '../../platform/keys/keyring.ts';
import { pause } from '../../platform/jobs/jobs.ts';
import { Storage } from '../../storage.ts';
import { LogReader } from '../transparency/log-reader.ts';
import { LogWriter } from '../transparency/log-writer.ts';

const LOG_WAIT_MILLISECONDS = 2000;

/** Receipts with their final hash, and the bundles around them. */
@Injectable()
export class Proofs {
  constructor(
    private readonly envelopes: Envelopes,
    private readonly storage: Storage,
    private readonly keyring: Keyring,
    private readonly reader: LogReader,
    private readonly writer: LogWriter,
  ) {}

  /** From the stream, since the projections hold no encrypted part. */
  async envelope(id: string): Promise<Envelope> {
    return existing(await this.envelopes.load(id));
  }

  receiptOf({ id, final }: Envelope): Receipt {
    if (!final)
      refuse('envelope_not_finalized', 'There is no receipt yet: the envelope is not finalized.');
    return this.keyring.secrets.decrypt<FinalSecret>(id, final.encrypted).receipt;
  }

  /** For the finalized envelopes that one receipt is about, in the order of signing. */
  async bundle(vc: Receipt, envelopes: Envelope[]): Promise<Bundle> {
    return {
      formatVersion: '1.0',
      type: 'FreeSignProofBundle',
      vc,
      keys: this.keyring.document,
      transparency: await this.inclusionOf(envelopes.at(-1)!.id),
      envelopes: await Promise.all(envelopes.map((envelope) => this.trailOf(envelope))),
    };
  }

  private async trailOf({
    id,
    final,
    signers,
  }: Envelope): Promise<NonNullable<Bundle['envelopes']>[number]> {
    return {
      envelope_id: id,
      audit_events: (await this.storage.store.read(id)).map(({ event }) => event),
      final_payload: { ...final!.final_payload },
      final_signature_base64url: final!.final_signature_base64url,
      ots_proofs: signers
        .flatMap(({ seals }) => seals)
        .flatMap(({ byterange_sha256, anchor: { proof_base64 } }) =>
          proof_base64 ? [{ anchored_hash: byterange_sha256, proof_base64 }] : [],
        ),
    };
  }

  /** A bundle is asked for right after finalizing, so the log is given a moment. If it is stuck, the bundle goes without. */
  private async inclusionOf(envelopeId: string): Promise<Bundle['transparency']> {
    let entry = await this.reader.entry('envelope', envelopeId);
    if (!entry) {
      const waiting = new AbortController();
      await Promise.race([
        this.writer.catchUp().catch(() => undefined),
        pause(LOG_WAIT_MILLISECONDS, waiting.signal),
      ]);
      waiting.abort();
      entry = await this.reader.entry('envelope', envelopeId);
    }
    return entry
      ? {
          entry_id: entry.entry_id,
          leaf_hash: entry.leaf_hash,
          merkle_proof: entry.merkle_proof,
          signed_tree_head: entry.signed_tree_head,
        }
      : null;
  }
}
