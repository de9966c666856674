import type { Api } from './api.ts';

const TRUST_FILES = ['/.well-known/free-sign-signing-ca.pem', '/api/transparency/keys'];

/**
 * The server's CA certificates and its keys, of today and of the past, as files. Asking for them
 * tells it nothing of any document.
 */
export async function fetchTrustFiles(api: Api): Promise<Uint8Array[]> {
  const results = await Promise.allSettled(TRUST_FILES.map((path) => api.bytes('GET', path)));
  // Without the server a file can still be checked, only not trusted.
  return results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
}

/** For a check that would blame a signer if the CA's certificate were missing. */
export const fetchEveryTrustFile = (api: Api): Promise<Uint8Array[]> =>
  Promise.all(TRUST_FILES.map((path) => api.bytes('GET', path)));

/** The proof bundle's file, for a receipt token or an invitation's. */
export const fetchBundle = (api: Api, token: string): Promise<Uint8Array> =>
  api.bytes('GET', `/api/sign/${token}/documents/bundle`);
