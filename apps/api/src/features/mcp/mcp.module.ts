import { Module } from '@nestjs/common';
import { AnchoringModule } from '../anchoring/index.ts';
import { EnvelopesModule } from '../envelopes/index.ts';
import { RequestsModule } from '../requests/index.ts';
import { SendersModule } from '../senders/index.ts';
import { McpController } from './mcp.controller.ts';
import { RequestTools } from './request-tools.ts';
import { ToolServer } from './tool-server.ts';
import { Tools } from './tools.ts';

/** Offers other features' commands and queries to agents, over the Model Context Protocol. */
@Module({
  imports: [EnvelopesModule, AnchoringModule, SendersModule, RequestsModule],
  controllers: [McpController],
  providers: [RequestTools, Tools, ToolServer],
})
export class McpModule {}
