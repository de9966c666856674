export { auditDeployment } from './deployment-audit.ts';
export { exportEvents } from './export-events.ts';
export { importEvents } from './import-events.ts';
export { OperationsModule } from './operations.module.ts';
export { upgradeStorage } from './upgrade.ts';
export { probePublicAddress } from './public-address-probe.ts';
