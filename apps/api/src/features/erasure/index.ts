export { ErasureModule } from './erasure.module.ts';
export type { ListedCeremony, ListedVisit, Listing } from './listing.ts';
export type { ErasureReport } from './person-erasure.ts';
export { withPersonErasure } from './standalone.ts';
