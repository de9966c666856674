import { fetchTrustFiles, type Api } from '@freesign/client';

/** What the page trusts: this server's CA, keys and witnesses, and the CAs that were added. */
export async function fetchPageTrust(api: Api): Promise<Uint8Array[]> {
  const files = await Promise.all([
    fetchTrustFiles(api),
    fetchAuthorities(api),
    fetchWitnesses(api),
  ]);
  return files.flat();
}

async function fetchAuthorities(api: Api): Promise<Uint8Array[]> {
  try {
    const answer = await api.call<{ authorities: string[] }>('GET', '/api/trust/authorities');
    return answer.authorities.map((pem) => new TextEncoder().encode(pem));
  } catch {
    // Without them a file can still be checked, and its signers are shown as not confirmed.
    return [];
  }
}

async function fetchWitnesses(api: Api): Promise<Uint8Array[]> {
  try {
    return [await api.bytes('GET', '/api/transparency/witnesses')];
  } catch {
    // Without them a bundle can still be checked, and no cosignature in it counts.
    return [];
  }
}
