import { Api } from '@freesign/client';
import type { Language } from '@freesign/messages';
import { VERSION } from './package-files.ts';
import { plainFetch } from './plain-fetch.ts';

/** A server that restarts within half a minute does not cost a signature, or an upload. */
const RETRY_DELAYS = [200, 1000, 2000, 4000, 8000, 15_000];

/** Some versions of Node apply this setting to `fetch` alone. */
const usesProxy = (): boolean => process.env.NODE_USE_ENV_PROXY !== undefined;

/** `impatient` is for while there is nothing to lose: it reports a server that is away at once. */
export function connect(
  server: string,
  language?: Language,
  apiKey?: string,
): { api: Api; impatient: Api } {
  const userAgent = `freesign/${VERSION} (${process.platform})`;
  const options = {
    userAgent,
    plainFetch: usesProxy() ? undefined : plainFetch,
    language: () => language,
    apiKey,
  };
  return {
    api: new Api(server, { ...options, retryDelays: RETRY_DELAYS }),
    impatient: new Api(server, { ...options, retryDelays: [] }),
  };
}
