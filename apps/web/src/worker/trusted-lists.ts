import { ApiError, type Api } from '@freesign/client';

/** Gives the compact file of trusted lists, or nothing where the server has none. */
export type ListsLoader = () => Promise<Uint8Array | undefined>;

/**
 * For the worker, which calls it only when it meets an unknown issuer. The page fetches the file,
 * so that the traffic panel sees it. It is the same file for everyone, and the request names no
 * issuer.
 */
export function trustedListsLoader(api: Api): ListsLoader {
  return async () => {
    try {
      return await api.bytes('GET', '/api/trust/lists', { once: true });
    } catch (error) {
      if (error instanceof ApiError && error.status === 404) return undefined;
      throw error;
    }
  };
}
