// The age identities that open carried requests, by the request's id. Any script in our origin can
// read what is stored here, so nothing is stored where Cloudflare's script may be loaded.
import type { ConsentAnswer } from '@freesign/evidence';
import { clear, del, entries, get, keys, set } from 'idb-keyval';
import { ifPossible, store } from './device-storage.ts';
import { hasStorageFailed, saveOrWarn } from './storage-failure.ts';

interface SavedKey {
  version: 1;
  identity: string;
}

type Deployment = Pick<ConsentAnswer, 'turnstile_site_key'>;

const inMemory = new Map<string, string>();

/** False where a key lasts only until the tab is closed or reloaded. */
export const canStoreKeys = (deployment: Deployment): boolean =>
  !deployment.turnstile_site_key && !hasStorageFailed();

/** Keep only an identity that is known to open the request: it replaces the one before. */
export async function keepKey(
  requestId: string,
  identity: string,
  deployment: Deployment,
): Promise<void> {
  inMemory.set(requestId, identity);
  if (deployment.turnstile_site_key) return;
  const saved: SavedKey = { version: 1, identity };
  await saveOrWarn(() => set(requestId, saved, store('keys')));
}

/** The identity, if this device has seen the request's link. */
export async function keyOf(requestId: string): Promise<string | undefined> {
  const saved = await ifPossible(() => get<SavedKey>(requestId, store('keys')));
  return inMemory.get(requestId) ?? (saved?.version === 1 ? saved.identity : undefined);
}

export async function forgetKey(requestId: string): Promise<void> {
  inMemory.delete(requestId);
  await ifPossible(() => del(requestId, store('keys')));
}

export const hasKeys = async (): Promise<boolean> =>
  inMemory.size > 0 || Boolean((await ifPossible(() => keys(store('keys'))))?.length);

export async function forgetEveryKey(): Promise<void> {
  inMemory.clear();
  await ifPossible(() => clear(store('keys')));
}

/**
 * Takes out of storage what was put there before the operator turned Turnstile on. Call it before
 * another party's script is loaded.
 */
export async function moveKeysToMemory(): Promise<void> {
  const saved = (await ifPossible(() => entries<string, SavedKey>(store('keys')))) ?? [];
  for (const [requestId, { identity }] of saved) inMemory.set(requestId, identity);
  if (saved.length > 0) await clear(store('keys'));
}
