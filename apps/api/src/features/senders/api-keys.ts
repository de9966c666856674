import { randomBytes } from 'node:crypto';
import { sha256Hex } from '@freesign/crypto';
import {
  apiKeysDecider,
  isNewUse,
  keyUsesDecider,
  NO_ORIGIN,
  refuse,
  type ApiKey,
  type ApiKeyCommand,
  type ApiKeyEvent,
  type KeyUseCommand,
  type KeyUseEvent,
  type KeyUses,
  type Origin,
} from '@freesign/domain';
import type { ApiKeysAnswer, NewApiKeyAnswer } from '@freesign/evidence';
import { Injectable } from '@nestjs/common';
import { EventStore } from '../../platform/events/event-store.ts';
import { newId, now } from '../../platform/events/ids.ts';
import { Streams } from '../../platform/events/streams.ts';
import { Secrets } from '../../platform/keys/secrets.ts';
import { AllowedSenders } from './allowed-senders.ts';

/** The prefix with the format's version, the name of the sender's stream, and 192 random bits. */
const KEY = /^fsk1_([0-9a-f]{64})[0-9a-f]{48}$/;
const SECRET_BYTES = 24;

/** Whether a Bearer token is meant as an API key, right or wrong. */
export const isApiKey = (token: string): boolean => token.startsWith('fsk');

function refuseKey(): never {
  refuse(
    'unauthorized',
    'This API key is wrong or has been ended. Make a new one at /requests/settings.',
  );
}

/**
 * Two streams for each sender, named by keyed hashes and never served. Every call reads the keys,
 * so their uses, which keep growing, lie apart.
 */
@Injectable()
export class ApiKeys {
  private readonly keys: Streams<readonly ApiKey[], ApiKeyCommand, ApiKeyEvent>;
  private readonly uses: Streams<KeyUses, KeyUseCommand, KeyUseEvent>;

  constructor(
    store: EventStore,
    private readonly secrets: Secrets,
    private readonly allowed: AllowedSenders,
  ) {
    this.keys = new Streams(store, apiKeysDecider);
    this.uses = new Streams(store, keyUsesDecider);
  }

  async create(email: string, name: string, origin: Origin): Promise<NewApiKeyAnswer> {
    const id = newId('key');
    const stream = this.keysStreamOf(email);
    const owner = this.secrets.emailHmac('apikeys', email);
    const key = `fsk1_${owner}${randomBytes(SECRET_BYTES).toString('hex')}`;
    const encrypted = this.secrets.encrypt(stream, { email });
    const details = { id, name, sha256: sha256Hex(key), encrypted };
    await this.keys.execute(stream, origin, () => ({ type: 'create', now: now(), ...details }));
    return { id, key };
  }

  async end(email: string, id: string, origin: Origin): Promise<void> {
    const stream = this.keysStreamOf(email);
    await this.keys.execute(stream, origin, () => ({ type: 'end', now: now(), id }));
  }

  async list(email: string): Promise<ApiKeysAnswer> {
    const keys = await this.keys.load(this.keysStreamOf(email));
    const uses = await this.uses.load(this.usesStreamOf(email));
    return {
      keys: keys.map(({ id, name, createdAt }) => ({
        id,
        name,
        created_at: createdAt,
        last_used_at: uses[id] ?? null,
      })),
    };
  }

  /** The address that a key acts for. It reads the store, so an end holds at once everywhere. */
  async use(key: string): Promise<string> {
    const stream = `apikeys-${KEY.exec(key)?.[1] ?? refuseKey()}`;
    // Hashes are compared, so the time that it takes tells nothing of a key.
    const sha256 = sha256Hex(key);
    const found = (await this.keys.load(stream)).find((each) => each.sha256 === sha256);
    if (!found) refuseKey();
    const { email } = this.secrets.decrypt<{ email: string }>(stream, found.encrypted);
    this.allowed.check(email);
    await this.recordUse(email, found.id);
    return email;
  }

  private async recordUse(email: string, id: string): Promise<void> {
    const stream = this.usesStreamOf(email);
    if (!(await this.uses.inspect(stream, (uses) => isNewUse(uses, id, now())))) return;
    await this.uses.execute(stream, NO_ORIGIN, () => ({ type: 'use', now: now(), id }));
  }

  private keysStreamOf(email: string): string {
    return `apikeys-${this.secrets.emailHmac('apikeys', email)}`;
  }

  private usesStreamOf(email: string): string {
    return `keyuses-${this.secrets.emailHmac('keyuses', email)}`;
  }
}
