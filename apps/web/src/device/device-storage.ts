import { createStore, type UseStore } from 'idb-keyval';

type StoreName =
  | 'ceremonies'
  | 'files'
  | 'drafts'
  | 'marks'
  | 'keys'
  | 'turns'
  | 'requests'
  | 'logins'
  | 'templates'
  | 'bulk';

const stores: Partial<Record<StoreName, UseStore>> = {};

let scope = '';

/** Gives this page stores that no page with another scope sees. Call it before any is used. */
export function scopeStores(name: string): void {
  scope = `@${name}`;
}

/** One of the page's IndexedDB stores. Each has a database of its own. */
export function store(name: StoreName): UseStore {
  stores[name] ??= createStore(`freesign-${name}${scope}`, name);
  return stores[name];
}

/** Where a browser forbids storage, signing still works for as long as the tab is open. */
export async function ifPossible<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch {
    return undefined;
  }
}
