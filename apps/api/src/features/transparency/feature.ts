import { LogReader } from './log-reader.ts';
import { LogWriter } from './log-writer.ts';
import { TransparencyController } from './transparency.controller.ts';

export const transparency = {
  controllers: [TransparencyController],
  providers: [LogReader, LogWriter],
};
