import { isIPv6 } from 'node:net';
import type { ErrorParams } from '@freesign/crypto';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Raw } from 'typeorm';
import { RateLimitRow } from '../database/core.entities.ts';
import { Database } from '../database/database.ts';
import { Jobs } from '../jobs/jobs.ts';
import { Secrets } from '../keys/secrets.ts';
import { Settings } from '../settings/settings.ts';
import { DetailedError } from './errors.ts';

/** At most `hits` in any `seconds`. */
export interface Limit {
  name: string;
  hits: number;
  seconds: number;
  /** In place of `rate_limited`. */
  code?: string;
  /** A sentence that names the limit, where the caller could not guess it. */
  cause?: string;
  /** The same, for a page that says it in another language. */
  params?: ErrorParams;
}

/** So many hits of one subject, such as an address, against a limit. */
export interface Charge {
  limit: Limit;
  subject: string;
  count?: number;
}

export const perMinute = (name: string, hits = 30): Limit => ({ name, hits, seconds: 60 });

// These work on PostgreSQL's arrays, which a repository cannot.
const RECENT = `ARRAY(
  SELECT hit FROM unnest(rate_limits.hits) hit WHERE hit > now() - make_interval(secs => $3))`;

// One statement, which locks the bucket's row: parallel requests cannot all see room for one more.
const TAKE = `
  INSERT INTO rate_limits
  VALUES ($1, array_fill(now(), ARRAY[$4::int]), now() + make_interval(secs => $3))
  ON CONFLICT (bucket) DO UPDATE
  SET hits = ${RECENT} || excluded.hits, expires_at = excluded.expires_at
  WHERE cardinality(${RECENT}) + $4 <= $2 RETURNING true`;

const RELEASE = `
  UPDATE rate_limits SET hits = trim_array(hits, least($2, cardinality(hits))) WHERE bucket = $1`;

const USED = `
  SELECT count(*)::int AS used FROM rate_limits, unnest(hits) hit
  WHERE bucket = $1 AND hit > now() - make_interval(secs => $2)`;

const WAIT = `
  SELECT ceil(extract(epoch FROM hits[1] - now()) + $2)::int AS seconds
  FROM rate_limits WHERE bucket = $1`;

/** One subscriber has a whole IPv6 /64, so that is what counts as one address. */
export function networkOf(ip: string): string {
  if (!isIPv6(ip)) return ip;
  const [head = [], tail = []] = ip.split('::').map((half) => half.split(':').filter(Boolean));
  const zeros = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0');
  const network = [...head, ...zeros, ...tail].slice(0, 4);
  return network.map((group) => parseInt(group, 16)).join(':');
}

function durationOf(seconds: number): string {
  if (seconds > 90 * 60) return `${Math.ceil(seconds / 3600)} hours`;
  return seconds > 90 ? `${Math.ceil(seconds / 60)} minutes` : `${seconds} seconds`;
}

/** Sliding windows in a table, so that all API processes share them. */
@Injectable()
export class RateLimits implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
    private readonly secrets: Secrets,
    private readonly jobs: Jobs,
  ) {}

  onApplicationBootstrap(): void {
    const expired = { expires_at: Raw((column) => `${column} < now()`) };
    this.jobs.every('old rate limits', 60_000, () =>
      this.database.repository(RateLimitRow).delete(expired),
    );
  }

  /** Counts against every limit or none. Returns a way to take that back, for work that fails. */
  async take(...charges: Charge[]): Promise<() => Promise<void>> {
    const taken: { bucket: string; count: number }[] = [];
    const release = async (): Promise<void> => {
      for (const { bucket, count } of taken) {
        await this.database.run('release-limit', RELEASE, [bucket, count]);
      }
    };
    for (const { limit, subject, count = 1 } of charges) {
      if (!this.settings.rateLimits || limit.seconds === 0) continue;
      const bucket = this.bucketOf(limit, subject);
      const values = [bucket, limit.hits, limit.seconds, count];
      // The statement does not check a bucket's first hits.
      const [hasRoom] =
        count > limit.hits ? [] : await this.database.run('take-limit', TAKE, values);
      if (!hasRoom) {
        await release();
        throw await this.refusal(limit, bucket);
      }
      taken.push({ bucket, count });
    }
    return release;
  }

  /** Takes a hit if there is room. It paces our own work, so it holds where limits are off. */
  async claim(limit: Limit, subject: string): Promise<boolean> {
    const values = [this.bucketOf(limit, subject), limit.hits, limit.seconds, 1];
    return (await this.database.run('take-limit', TAKE, values)).length > 0;
  }

  /** Whether `claim` would find no room now. */
  async isClaimed(limit: Limit, subject: string): Promise<boolean> {
    const values = [this.bucketOf(limit, subject), limit.seconds];
    const [row] = await this.database.run<{ used: number }>('limit-used', USED, values);
    return (row?.used ?? 0) >= limit.hits;
  }

  /** How many more hits all of these limits take now. Undefined where limits are off. */
  async left(...charges: Charge[]): Promise<number | undefined> {
    if (!this.settings.rateLimits) return undefined;
    let least = Infinity;
    for (const { limit, subject } of charges) {
      const values = [this.bucketOf(limit, subject), limit.seconds];
      const [row] = await this.database.run<{ used: number }>('limit-used', USED, values);
      least = Math.min(least, limit.hits - (row?.used ?? 0));
    }
    return Math.max(0, least);
  }

  private bucketOf({ name }: Limit, subject: string): string {
    return `${name}:${this.secrets.hmac('address', subject).slice(0, 32)}`;
  }

  private async refusal(limit: Limit, bucket: string): Promise<DetailedError> {
    const { seconds, code = 'rate_limited' } = limit;
    const [row] = await this.database.run<{ seconds: number | null }>('limit-wait', WAIT, [
      bucket,
      seconds,
    ]);
    const wait = Math.max(1, row?.seconds ?? 1);
    const cause =
      code === 'otp_cooldown'
        ? 'A code was sent to this address a moment ago.'
        : (limit.cause ?? 'That was asked too often.');
    const message = `${cause} Try again in ${durationOf(wait)}.`;
    return new DetailedError(
      code,
      message,
      { retry_after_seconds: wait },
      { ...limit.params, seconds: wait },
    );
  }
}
