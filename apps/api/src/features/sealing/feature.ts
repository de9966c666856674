import { SealHandler } from './seal.ts';
import { SealingController } from './sealing.controller.ts';

export const sealing = {
  controllers: [SealingController],
  providers: [SealHandler],
};
