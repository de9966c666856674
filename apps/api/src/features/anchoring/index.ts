export { AnchoringModule } from './anchoring.module.ts';
export { Calendars, type Anchoring } from './calendars.ts';
export { GetAnchorProof } from './get-anchor-proof.query.ts';
export { LateAnswers } from './late-answers.ts';
export { probeCalendars } from './probe-calendars.ts';
export { probeBlockSource } from './probe-block-source.ts';
