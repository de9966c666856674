export { LogAudit } from './log-audit.ts';
export { EMPTY_TREE, LogReader, type Tree } from './log-reader.ts';
export { LogWriter, MAX_BATCH } from './log-writer.ts';
export { AS_NUMBER, type LogTip } from './log.entities.ts';
export { logProjection } from './log.projection.ts';
export { EntryPath } from './transparency.dto.ts';
export { TransparencyModule } from './transparency.module.ts';
