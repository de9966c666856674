import { HealthController } from './health.controller.ts';
import { Housekeeping } from './housekeeping.ts';
import { Jobs } from '../../platform/jobs/jobs.ts';
import { MetricsController } from './metrics.controller.ts';

export const operations = {
  controllers: [HealthController, MetricsController],
  providers: [Jobs, Housekeeping],
};
