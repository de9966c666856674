import { readdirSync, readFileSync } from 'node:fs';
import { useServer } from '../../../../test/support/server.ts';

const PUBLIC_URL = 'http://sign.localhost:1234';
const server = useServer({
  PUBLIC_URL,
  OPERATOR_NAME: '<b>Example</b> & Co',
  OPERATOR_CONTACT: 'privacy@example.com',
});

it("serves the sitemap's pages and all their links, with this deployment's address", async () => {
  const paths = new Set(['/robots.txt', '/llms.txt']);
  for (const path of paths) {
    const { status, body } = await server.request(path);
    expect([path, status]).toEqual([path, 200]);
    if (typeof body !== 'string') continue;
    expect(body).not.toContain('localhost:8787');
    const links = [
      /<a [^>]*?href="([^"]*)"/g,
      /<img src="([^"]*)"/g,
      /\]\((http[^)]*)\)/g,
      /(?:<loc>|Sitemap: )([^<\n]*)/g,
    ];
    for (const [, link] of links.flatMap((pattern) => [...body.matchAll(pattern)]))
      paths.add(link.replace(PUBLIC_URL, ''));
  }
  expect([...paths]).toEqual(
    expect.arrayContaining([
      '/guides/trust-freesign-in-adobe',
      '/faq',
      '/generated/pictures/composing.png',
      '/free-sign-agent/SKILL.md',
    ]),
  );
  expect((await server.request('/guides/contributing')).status).toBe(404);
});

it('shows every evidence member, every route, and the operator as text', async () => {
  const evidence = await server.get('/guides/evidence-json-schema');
  const api = await server.get('/guides/api');
  const { properties, $defs } = await server.get('/evidence/v2/schema.json');
  for (const name of [
    ...Object.keys(properties),
    ...Object.keys($defs.canonicalPayload.properties),
  ])
    expect(evidence).toContain(`${name}</code></th>`);
  for (const path of Object.keys((await server.get('/openapi.json')).paths))
    expect(api).toContain(` ${path}</code>`);
  expect(evidence).toContain('<h2 id="checking-a-record">');
  expect(await server.get('/privacy')).toContain('&lt;b&gt;Example&lt;/b&gt; &amp; Co');
});

it('documents every setting and every MCP tool', async () => {
  const source = readdirSync('apps/api/src', { recursive: true })
    .filter((name) => /(?<!\.test)\.ts$/.test(name))
    .map((name) => readFileSync(`apps/api/src/${name}`, 'utf8'));
  const names = [...source.join().matchAll(/(?:read\.\w+|serviceUrl)\('([A-Z_]+)'/g)].map(
    (match) => match[1],
  );
  const manual = readFileSync('docs/settings.md', 'utf8');
  expect([names.length > 30, names.filter((name) => !manual.includes(`\`${name}\``))]).toEqual([
    true,
    [],
  ]);
  const skill = await server.get('/free-sign-agent/SKILL.md');
  for (const tool of (await server.get('/.well-known/mcp.json')).tools)
    expect(skill).toContain(`\`${tool.name ?? tool}\``);
});
