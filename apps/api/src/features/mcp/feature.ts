import { McpController } from './mcp.controller.ts';
import { Tools } from './tools.ts';

export const mcp = {
  controllers: [McpController],
  providers: [Tools],
};
