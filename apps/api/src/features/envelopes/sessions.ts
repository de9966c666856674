import type { IncomingHttpHeaders } from 'node:http';
import { FreeSignError, verifyJson } from '@freesign/crypto';
import { CLOCK_SKEW_SECONDS, existing, refuse, type SessionAction } from '@freesign/domain';
import { Injectable } from '@nestjs/common';
import { Batcher } from '../../platform/database/batcher.ts';
import { Database, isOutage } from '../../platform/database/database.ts';
import { Envelopes } from './envelopes.ts';

export const SESSION_HEADERS = ['signature', 'nonce', 'timestamp', 'action'].map(
  (part) => `x-fsig-session-${part}`,
);

export const SESSION_ERRORS = [
  ...[
    'session_signature_required',
    'session_signature_invalid',
    'session_action_mismatch',
    'session_nonce_invalid',
  ],
  ...[
    'session_timestamp_invalid',
    'session_nonce_replayed',
    'session_not_bound',
    'not_found',
    'session_store_unavailable',
  ],
];

const ZONED_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/;

/** Proof, with each request, that the caller holds the key that the envelope was bound to. */
@Injectable()
export class Sessions {
  private readonly nonces = new Batcher(async (keys: string[]) => {
    // Sorted, so that two processes that insert the same keys cannot deadlock.
    const query =
      'INSERT INTO session_nonces (key) SELECT unnest($1::text[]) ON CONFLICT DO NOTHING RETURNING key';
    const fresh = new Set(
      (await this.database.run<{ key: string }>('spend-nonces', query, [keys.toSorted()])).map(
        ({ key }) => key,
      ),
    );
    return keys.map((key) => fresh.delete(key));
  });

  constructor(
    private readonly database: Database,
    private readonly envelopes: Envelopes,
  ) {}

  async authorize(
    envelopeId: string,
    expected: SessionAction,
    headers: IncomingHttpHeaders,
  ): Promise<void> {
    const [signature, nonce, timestamp, action] = SESSION_HEADERS.map(
      (name) => headers[name] as string | undefined,
    );
    if (!signature || !nonce || !timestamp || !action) {
      refuse(
        'session_signature_required',
        `This route needs the headers ${SESSION_HEADERS.join(', ')}.`,
      );
    }
    if (action !== expected)
      refuse('session_action_mismatch', `This route needs the session action ${expected}.`);
    if (!/^[a-f0-9]{32}$/.test(nonce))
      refuse('session_nonce_invalid', 'The session nonce must be 32 lowercase hex digits.');
    if (
      !ZONED_TIME.test(timestamp) ||
      !(Math.abs(Date.parse(timestamp) - Date.now()) <= CLOCK_SKEW_SECONDS * 1000)
    ) {
      refuse(
        'session_timestamp_invalid',
        "The session timestamp must be within 5 minutes of the server's clock. Check this device's.",
      );
    }
    try {
      const { key } = await this.envelopes.inspect(
        envelopeId,
        (state) =>
          existing(state).session ??
          refuse('session_not_bound', 'Bind a session key to this envelope first.'),
      );
      if (
        !(await verifyJson(key, { action, envelope_id: envelopeId, nonce, timestamp }, signature))
      ) {
        refuse(
          'session_signature_invalid',
          'This envelope belongs to another session. Start a new one.',
        );
      }
      if (!(await this.nonces.submit(`${envelopeId}:${nonce}`)))
        refuse(
          'session_nonce_replayed',
          'This nonce was used before. Make a new one for each request.',
        );
    } catch (cause) {
      if (!isOutage(cause)) throw cause;
      throw new FreeSignError(
        'session_store_unavailable',
        'The database is away. Try again shortly.',
        { cause },
      );
    }
  }

  /** A timestamp may be five minutes ahead when it is used, and is then good for ten more. */
  async removeOldNonces(): Promise<void> {
    await this.database.orm.query(
      'DELETE FROM session_nonces WHERE used_at < now() - make_interval(secs => $1)',
      [3 * CLOCK_SKEW_SECONDS],
    );
  }
}
