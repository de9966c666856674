export { ListStore } from './list-store.ts';
export { TrustModule } from './trust.module.ts';
