import type { Api } from './api.ts';

/**
 * The server's CA certificate and its keys, as files. Asking for them tells it nothing of any
 * document.
 */
export async function fetchTrustFiles(api: Api): Promise<Uint8Array[]> {
  const results = await Promise.allSettled(
    ['/.well-known/free-sign-signing-ca.pem', '/api/transparency/keys'].map((path) =>
      api.bytes('GET', path),
    ),
  );
  // Without the server a file can still be checked, only not trusted.
  return results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
}

/** The proof bundle's file, for a receipt token or an invitation's. */
export const fetchBundle = (api: Api, token: string): Promise<Uint8Array> =>
  api.bytes('GET', `/api/sign/${token}/documents/bundle`);
