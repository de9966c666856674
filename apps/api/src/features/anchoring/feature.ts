import { AnchorJob } from './anchor-job.ts';
import { AnchoringController } from './anchoring.controller.ts';

export const anchoring = {
  controllers: [AnchoringController],
  providers: [AnchorJob],
};
