import { refuse } from '@freesign/domain';
import { Body, Controller, Get, Headers, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import * as z from 'zod';
import { bearerIn } from '../../platform/http/bearer.ts';
import { CurrentCaller, type Caller } from '../../platform/http/caller.ts';
import { Operation } from '../../platform/http/operation.ts';
import { Settings } from '../../platform/settings/settings.ts';
import { INSTRUCTIONS, ToolServer } from './tool-server.ts';
import { Tools } from './tools.ts';

const discoveryAnswer = z.object({
  name: z.string(),
  description: z.string(),
  endpoint: z.string(),
  transport: z.literal('streamable-http'),
  documentUpload: z.literal(false),
  tools: z.array(
    z.object({
      name: z.string(),
      description: z.string(),
      inputSchema: z.record(z.string(), z.unknown()),
    }),
  ),
});
type DiscoveryAnswer = z.infer<typeof discoveryAnswer>;

const jsonRpcAnswer = z.union([z.looseObject({ jsonrpc: z.literal('2.0') }), z.array(z.unknown())]);

@Controller()
export class McpController {
  constructor(
    private readonly tools: Tools,
    private readonly server: ToolServer,
    private readonly settings: Settings,
  ) {}

  @Get('.well-known/mcp.json')
  @Operation({ summary: 'Where the MCP endpoint is, and its tools', answer: discoveryAnswer })
  discovery(): DiscoveryAnswer {
    return {
      name: this.settings.serviceName,
      description: INSTRUCTIONS,
      endpoint: this.server.url,
      transport: 'streamable-http',
      documentUpload: false,
      tools: this.tools.all.map(({ name, description, input }) => ({
        name,
        description,
        inputSchema: { ...z.toJSONSchema(input) },
      })),
    };
  }

  @Get('mcp')
  @Operation({
    summary: 'The same discovery document. There is no event stream',
    answer: discoveryAnswer,
    errors: ['method_not_allowed'],
  })
  discoveryOrNoStream(@Headers('accept') accept: string | undefined): DiscoveryAnswer {
    if (accept?.includes('text/event-stream')) {
      refuse('method_not_allowed', 'This MCP server sends no events. POST to it.');
    }
    return this.discovery();
  }

  @Post('mcp')
  @Operation({
    summary: 'MCP over streamable HTTP, without sessions',
    answer: jsonRpcAnswer,
    isJsonRpc: true,
    errors: ['origin_not_allowed'],
  })
  async handle(
    @Body() message: unknown,
    @Headers('origin') origin: string | undefined,
    @Headers('mcp-protocol-version') protocolVersion: string | undefined,
    @Headers('authorization') authorization: string | undefined,
    @CurrentCaller() from: Caller,
    @Res() response: Response,
  ): Promise<void> {
    // The specification's guard against DNS rebinding.
    if (origin && origin !== this.settings.publicUrl) {
      refuse('origin_not_allowed', 'Pages of other sites may not call this endpoint.');
    }
    const caller = { ...from, bearer: bearerIn(authorization) };
    const { status, json } = await this.server.answer(message, protocolVersion, caller);
    response.status(status).type('json').send(json);
  }
}
