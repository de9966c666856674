import type { Api } from './api.ts';

/** The server's own CA certificate file. Asking for it tells the server nothing of any document. */
export async function fetchTrust(api: Api): Promise<{ certificateFile: Uint8Array }> {
  return { certificateFile: await api.bytes('GET', '/.well-known/free-sign-signing-ca.pem') };
}
