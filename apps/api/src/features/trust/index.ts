export { ListStore } from './list-store.ts';
export { TrustModule } from './trust.module.ts';
export { probeTrustedLists } from './probe-lists.ts';
export { readAuthorities, readListSource, readListUpdates } from './trust-settings.ts';
