import { isIPv6 } from 'node:net';
import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.ts';
import { Secrets } from '../keys/secrets.ts';
import { Settings } from '../settings/settings.ts';
import { DetailedError } from './errors.ts';

/** At most `hits` in any `seconds`. */
export interface Limit {
  name: string;
  hits: number;
  seconds: number;
  code?: string;
}

export const perMinute = (name: string, hits = 30): Limit => ({ name, hits, seconds: 60 });

const RECENT =
  'ARRAY(SELECT hit FROM unnest(rate_limits.hits) hit WHERE hit > now() - make_interval(secs => $3))';

// One statement, which locks the bucket's row: parallel requests cannot all see room for one more.
const TAKE = `
  INSERT INTO rate_limits VALUES ($1, array_fill(now(), ARRAY[$4::int]), now() + make_interval(secs => $3))
  ON CONFLICT (bucket) DO UPDATE SET hits = ${RECENT} || excluded.hits, expires_at = excluded.expires_at
  WHERE cardinality(${RECENT}) + $4 <= $2 RETURNING true`;

const WAIT =
  'SELECT ceil(extract(epoch FROM hits[1] - now()) + $2)::int AS seconds FROM rate_limits WHERE bucket = $1';

/** One subscriber has a whole IPv6 /64, so that is what counts as one address. */
export function networkOf(ip: string): string {
  if (!isIPv6(ip)) return ip;
  const [head = [], tail = []] = ip.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [
    ...head,
    ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'),
    ...tail,
  ];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16))
    .join(':');
}

/** Sliding windows in a table, so that all API processes share them. */
@Injectable()
export class RateLimits {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
    private readonly secrets: Secrets,
  ) {}

  /** Counts against every limit, or against none. Returns a way to take that back, for work that then fails. */
  async take(
    ...wanted: [limit: Limit, subject: string, count?: number][]
  ): Promise<() => Promise<void>> {
    const taken: [bucket: string, count: number][] = [];
    const release = async (): Promise<void> => {
      const query =
        'UPDATE rate_limits SET hits = trim_array(hits, least($2, cardinality(hits))) WHERE bucket = $1';
      for (const values of taken) await this.database.run('release-limit', query, values);
    };
    for (const [{ name, hits, seconds, code = 'rate_limited' }, subject, count = 1] of this.settings
      .rateLimits
      ? wanted.filter(([limit]) => limit.seconds > 0)
      : []) {
      const bucket = `${name}:${this.secrets.hmac('address', subject).slice(0, 32)}`;
      if ((await this.database.run('take-limit', TAKE, [bucket, hits, seconds, count])).length) {
        taken.push([bucket, count]);
        continue;
      }
      await release();
      const [row] = await this.database.run<{ seconds: number | null }>('limit-wait', WAIT, [
        bucket,
        seconds,
      ]);
      const wait = Math.max(1, row?.seconds ?? 1);
      const when = wait > 90 ? `${Math.ceil(wait / 60)} minutes` : `${wait} seconds`;
      const cause =
        code === 'otp_cooldown'
          ? 'A code was sent to this address a moment ago.'
          : 'That was asked too often.';
      throw new DetailedError(code, `${cause} Try again in ${when}.`, {
        retry_after_seconds: wait,
      });
    }
    return release;
  }

  async removeExpired(): Promise<void> {
    await this.database.orm.query('DELETE FROM rate_limits WHERE expires_at < now()');
  }
}
