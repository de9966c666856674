export type { Mail, Mailer } from './mail/mailer.ts';
export { startServer, type RunningServer, type ServerOptions } from './server.ts';
export { readSettingsFile, type Environment } from './settings/reader.ts';
export { makeCaCertificate } from './sealing/ca-certificate.ts';
export { rotateKey } from './keys/rotate.ts';
export { withStorage } from './storage.ts';
export { auditDeployment } from './operations/deployment-audit.ts';
export { exportEvents, importEvents } from './operations/transfer.ts';
