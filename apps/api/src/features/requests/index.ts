export { GetRequestStatus } from './get-request-status.query.ts';
export { LINK_ERRORS } from './invitation.guard.ts';
export { requestProjection } from './request.projection.ts';
export { RequestPath, TokenPath } from './requests.dto.ts';
export { RequestsModule } from './requests.module.ts';
export { Requests, type LinkHolder } from './requests.ts';
export { Turns } from './turns.ts';
export { CARRIED_TURN_ERRORS, isCarriedTurn } from './invited-envelopes.ts';
