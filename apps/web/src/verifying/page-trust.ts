import { fetchTrustFiles, type Api } from '@freesign/client';

/** What the page trusts: this server's CA and keys, and the CAs that its operator added. */
export async function fetchPageTrust(api: Api): Promise<Uint8Array[]> {
  const [own, added] = await Promise.all([fetchTrustFiles(api), fetchAuthorities(api)]);
  return [...own, ...added];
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
