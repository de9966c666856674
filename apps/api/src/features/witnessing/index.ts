export { Checkpoints } from './checkpoints.ts';
export { cosignatureProjection } from './cosignature.projection.ts';
export { WitnessOperator, type WitnessStatus } from './operator.ts';
export { WitnessAudit } from './witness-audit.ts';
export { WitnessingModule } from './witnessing.module.ts';
export { probeWitnesses, type WitnessedLog } from './probe-witnesses.ts';
export { WitnessSettings } from './witness-settings.ts';
