import { HealthController } from './health.controller.ts';
import { Housekeeping } from './housekeeping.ts';
import { Jobs } from './jobs.ts';

export const operations = {
  controllers: [HealthController],
  providers: [Jobs, Housekeeping],
};
