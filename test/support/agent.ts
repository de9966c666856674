import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';

/** The SDK's own client. Once it has listed the tools, it holds every result against the tool's output schema. */
export async function connectAgent(server, key) {
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StreamableHTTPClientTransport(new URL('/mcp', server.url), {
      requestInit: { headers: key ? { authorization: `Bearer ${key}` } : {} },
    }),
  );
  cleanUps.push(() => client.close());
  await client.listTools();
  return Object.assign(client, {
    use: async (name, input) =>
      (await client.callTool({ name, arguments: input })).structuredContent,
  });
}
