export { examine } from './features/doctor/index.ts';
export {
  withPersonErasure,
  type ErasureReport,
  type ListedCeremony,
  type ListedVisit,
  type Listing,
} from './features/erasure/index.ts';
export { auditDeployment, exportEvents, importEvents } from './features/operations/index.ts';
export {
  AuthorityManager,
  makeCaCertificate,
  type AuthorityStatus,
} from './features/sealing/index.ts';
export { ListStore } from './features/trust/index.ts';
export { WitnessOperator, type WitnessStatus } from './features/witnessing/index.ts';
export type { ServiceFinding } from './platform/checkup/finding.ts';
export { rotateKey } from './platform/keyring/rotate.ts';
export type { Mail, Mailer } from './platform/mail/mailer.ts';
export type { Environment } from './platform/settings/reader.ts';
export { readSettingsFile } from './platform/settings/settings-file.ts';
export { withStorage } from './projections.ts';
export { startServer, type RunningServer, type ServerOptions } from './server.ts';
