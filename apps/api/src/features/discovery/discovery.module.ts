import { Module } from '@nestjs/common';
import { DiscoveryController } from './discovery.controller.ts';

/** How the API describes itself. */
@Module({ controllers: [DiscoveryController] })
export class DiscoveryModule {}
