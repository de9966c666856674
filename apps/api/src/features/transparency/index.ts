export { LogAudit } from './log-audit.ts';
export { LogReader } from './log-reader.ts';
export { LogWriter, MAX_BATCH } from './log-writer.ts';
export type { LogTip } from './log.entities.ts';
export { logProjection } from './log.projection.ts';
export { TransparencyModule } from './transparency.module.ts';
