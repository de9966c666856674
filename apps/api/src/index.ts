export type { Mail, Mailer } from './platform/mail/mailer.ts';
export { startServer, type RunningServer, type ServerOptions } from './server.ts';
export { readSettingsFile, type Environment } from './platform/settings/reader.ts';
export { makeCaCertificate } from './features/sealing/ca-certificate.ts';
export { rotateKey } from './platform/keys/rotate.ts';
export { withStorage } from './storage.ts';
export { auditDeployment } from './features/operations/deployment-audit.ts';
export { exportEvents, importEvents } from './features/operations/transfer.ts';
