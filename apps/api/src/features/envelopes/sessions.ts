import { FreeSignError, verifyJson } from '@freesign/crypto';
import { CLOCK_SKEW_SECONDS, existing, refuse, type SessionAction } from '@freesign/domain';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Raw } from 'typeorm';
import { Batcher } from '../../platform/database/batcher.ts';
import { SessionNonceRow } from '../../platform/database/core.entities.ts';
import { Database } from '../../platform/database/database.ts';
import { isOutage } from '../../platform/database/outage.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { Envelopes } from './envelopes.ts';
import { sessionOf } from './presenters.ts';

/** One use of an envelope's session key. */
export interface SessionProof {
  action: SessionAction;
  nonce: string;
  timestamp: string;
  signature: string;
}

/** A timestamp may be five minutes ahead when it is used, and is then good for ten more. */
const NONCE_SECONDS = 3 * CLOCK_SKEW_SECONDS;

// Prepared, since five of a ceremony's seven requests pay for it.
const SPEND = `
  INSERT INTO session_nonces (key) SELECT unnest($1::text[]) ON CONFLICT DO NOTHING RETURNING key`;

/** Checks that a caller holds the key that an envelope was bound to, and spends the nonce. */
@Injectable()
export class Sessions implements OnApplicationBootstrap {
  private readonly nonces = new Batcher((keys: string[]) => this.spend(keys));

  constructor(
    private readonly database: Database,
    private readonly envelopes: Envelopes,
    private readonly jobs: Jobs,
  ) {}

  onApplicationBootstrap(): void {
    const old = { used_at: Raw((column) => `${column} < now() - interval '${NONCE_SECONDS} s'`) };
    this.jobs.every('old nonces', 60_000, () =>
      this.database.repository(SessionNonceRow).delete(old),
    );
  }

  async authorize(envelopeId: string, proof: SessionProof): Promise<void> {
    try {
      await this.check(envelopeId, proof);
    } catch (cause) {
      if (!isOutage(cause)) throw cause;
      const message = 'The database is away. Try again shortly.';
      throw new FreeSignError('session_store_unavailable', message, { cause });
    }
  }

  private async check(envelopeId: string, { signature, ...signed }: SessionProof): Promise<void> {
    const { key } = await this.envelopes.inspect(envelopeId, (state) => sessionOf(existing(state)));
    if (!(await verifyJson(key, { ...signed, envelope_id: envelopeId }, signature))) {
      refuse(
        'session_signature_invalid',
        'This envelope belongs to another session. Start a new one.',
      );
    }
    if (!(await this.nonces.submit(`${envelopeId}:${signed.nonce}`))) {
      refuse(
        'session_nonce_replayed',
        'This nonce was used before. Make a new one for each request.',
      );
    }
  }

  /** For each key, whether this was its first use. */
  private async spend(keys: string[]): Promise<boolean[]> {
    // Sorted, so that two processes that insert the same keys cannot deadlock.
    const rows = await this.database.run<{ key: string }>('spend-nonces', SPEND, [keys.toSorted()]);
    const fresh = new Set(rows.map(({ key }) => key));
    return keys.map((key) => fresh.delete(key));
  }
}
