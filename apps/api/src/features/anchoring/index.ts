export { AnchoringModule } from './anchoring.module.ts';
export { Calendars } from './calendars.ts';
export { GetAnchorProof } from './get-anchor-proof.query.ts';
