import type { ApiKeysAnswer, NewApiKeyAnswer } from '@freesign/evidence';
import type { Api } from '../api.ts';

const PATH = '/api/senders/keys';

/**
 * A sender's API keys. A key goes wherever a function takes a sender's token.
 *
 * @example const { key } = await new ApiKeys(api, login.token).create('Billing');
 */
export class ApiKeys {
  constructor(
    private readonly api: Api,
    private readonly bearer: string,
  ) {}

  /** Needs a login's token. The answer is the only place that has the key. */
  create(name: string): Promise<NewApiKeyAnswer> {
    return this.api.call('POST', PATH, { bearer: this.bearer, body: { name }, once: true });
  }

  list(): Promise<ApiKeysAnswer> {
    return this.api.call('GET', PATH, { bearer: this.bearer });
  }

  /** Answers with the keys that are left. */
  end(id: string): Promise<ApiKeysAnswer> {
    return this.api.delete(`${PATH}/${encodeURIComponent(id)}`, { bearer: this.bearer });
  }
}
