import { ENTRIES, plainText } from '../../manual/pages.ts';
import { currentSite } from '../../site.ts';

export async function GET(): Promise<Response> {
  const { name, url } = await currentSite();
  const lines = [
    `# ${name}`,
    '',
    '> Signs and verifies PDFs without ever getting one. ' +
      'Keep the file local, and send only its SHA-256. A person proves',
    '> their email address, and gets a PAdES signature, which is not a qualified one.',
    '',
    '## For agents',
    '',
    `- [Agent skill](${url}/free-sign-agent/SKILL.md): ` +
      'The rules, and the steps to have a PDF signed or checked.',
    `- [MCP discovery](${url}/.well-known/mcp.json): The tools of the MCP server at ${url}/mcp.`,
    `- [OpenAPI](${url}/openapi.json): The REST API.`,
    '',
    '## Guides',
    '',
    ...ENTRIES.map(({ title, path, summary }) => `- [${title}](${url}${path}): ${summary}`),
  ];
  return plainText(`${lines.join('\n')}\n`);
}
