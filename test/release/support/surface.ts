// Reads what a built checkout offers. The same code reads a release and today's build.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launch } from '../../support/server.ts';
import { membersOf } from './schemas.ts';

export const commandOf = (checkout) => join(checkout, 'dist/freesign.js');

export const operationsOf = (document) =>
  Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, each]) => [`${method.toUpperCase()} ${path}`, each]),
  );

export const jsonSchemaOf = (part) => part?.content?.['application/json']?.schema;

function describeRoute(
  { operationId, parameters = [], security, requestBody, responses },
  document,
) {
  const body = jsonSchemaOf(requestBody);
  const answer = jsonSchemaOf(responses[200]);
  const errors = Object.entries(responses)
    .filter(([status]) => status >= 400)
    .flatMap(([status, { description }]) =>
      description.split(', ').map((code) => `${status} ${code}`),
    );
  const described = parameters.map(({ name, schema, required = false, in: place }) =>
    membersOf(schema, document, `${place} ${name}`, required),
  );
  return {
    operationId,
    needsBearer: Boolean(security?.length),
    parameters: Object.assign({}, ...described),
    body: body ? membersOf(body, document, '$', Boolean(requestBody.required)) : {},
    mediaTypes: Object.keys(responses[200].content),
    answer: answer ? membersOf(answer, document) : {},
    errors,
  };
}

export async function readRoutes(server) {
  const document = await server.get('/openapi.json');
  return Object.fromEntries(
    operationsOf(document).map(([route, operation]) => [route, describeRoute(operation, document)]),
  );
}

export async function readTools(server) {
  const { body } = await server.request('/mcp', {
    body: { jsonrpc: '2.0', id: 1, method: 'tools/list' },
    headers: { accept: 'application/json, text/event-stream' },
  });
  return Object.fromEntries(
    body.result.tools.map(({ name, inputSchema, outputSchema }) => [
      name,
      { arguments: membersOf(inputSchema), result: outputSchema ? membersOf(outputSchema) : {} },
    ]),
  );
}

/** Each metric's name and kind, and the names of its labels. */
export async function readMetrics(server) {
  const text = await server.get('/metrics');
  const kinds = [...text.matchAll(/^# TYPE (.*)/gm)].map((match) => match[1]);
  const labels = [...text.matchAll(/^(\w+)\{(.*)\}/gm)].flatMap(([, name, pairs]) =>
    [...pairs.matchAll(/(\w+)="/g)].map((match) => `${name} by ${match[1]}`),
  );
  return [...new Set([...kinds, ...labels])];
}

/** An address for each route of the web app, and for each guide. */
export async function listPages(checkout, server) {
  const manifest = readFileSync(join(checkout, 'apps/web/.next/app-path-routes-manifest.json'));
  const routes = Object.values(JSON.parse(manifest))
    .filter((route) => !route.startsWith('/_') && !route.startsWith('/guides/['))
    .map((route) => route.replace(/\[\w+\]/, 'sf_example'));
  const guides = (await server.get('/guides')).match(/(?<=href=")\/guides\/[\w-]+/g);
  return [...new Set([...routes, ...guides])].sort();
}

export async function readPages(server, paths) {
  const pages = {};
  for (const path of paths) {
    const { status, headers } = await server.request(path);
    pages[path] = `${status} ${headers.get('content-type')?.split(';')[0]}`;
  }
  return pages;
}

/** The entries under a heading of `--help`, each on one line. */
function helpSection(help, heading) {
  const section = new RegExp(`^${heading}:\\n((?: .*\\n)+)`, 'm').exec(help)?.[1] ?? '';
  return section
    .split(/^ {2}(?=\S)/m)
    .slice(1)
    .map((entry) => entry.replace(/\n +/g, ' '));
}

/** A flag as `--out <>`, and a line more for its variable, its default and each of its choices. */
function flagFacts(entry) {
  const [term] = entry.split(/ {2}/);
  const value = /<.*>|\[.*\]/.exec(term)?.[0].replace(/(?<=.).*(?=.)/, '');
  const notes = entry.match(/env: \w+|default: "[^"]*"/g) ?? [];
  return term
    .match(/(?<=^|, )-[\w-]+/g)
    .flatMap((flag) => [
      value ? `${flag} ${value}` : flag,
      ...notes.map((note) => `${flag} ${note}`),
    ]);
}

export async function readCommands(checkout) {
  const helpOf = async (...words) =>
    (await launch([...words, '--help'], {}, commandOf(checkout)).ended).stdout;
  const names = helpSection(await helpOf(), 'Commands').flatMap((entry) =>
    entry.split(' ')[0].split('|'),
  );
  const commands = {};
  for (const words of [[], ...names.filter((name) => name !== 'help').map((name) => [name])]) {
    const help = await helpOf(...words);
    const usage = help.split('\n')[0].replace('[options]', '');
    commands[['freesign', ...words].join(' ')] = {
      arguments: (usage.match(/[<[]/g) ?? []).map((mark) =>
        mark === '<' ? 'required' : 'optional',
      ),
      flags: helpSection(help, 'Options').flatMap(flagFacts),
    };
  }
  return commands;
}

/** Words in capitals. The name of a key's setting is put together, so its ending counts as one. */
const capitalsIn = (text) => new Set(text.match(/(?<![A-Za-z0-9_])_?[A-Z][A-Z0-9_]{2,}\b/g));

/** The settings that the operator's manual names, and those of them that the command's code does. */
export function readSettings(checkout) {
  const read = (...path) => readFileSync(join(checkout, ...path), 'utf8');
  const scripts = readdirSync(join(checkout, 'dist')).filter((name) => name.endsWith('.js'));
  const code = capitalsIn(scripts.map((name) => read('dist', name)).join('\n'));
  const manual = readdirSync(join(checkout, 'docs')).filter((name) => name.endsWith('.md'));
  const words = (names) => [...capitalsIn(names.map((name) => read('docs', name)).join('\n'))];
  const isSetting = (word) => /_|^(PORT|HOST)$/.test(word);
  return {
    operators: words(['operating.md']).filter(isSetting).sort(),
    documented: words(manual),
    isInCode: (name) => code.has(name) || code.has(name.replace(/^_/, '')),
  };
}

/** The names that each entry of the package exports when it is run, as Node finds them. */
export function readExports(checkout) {
  const { exports } = JSON.parse(readFileSync(join(checkout, 'package.json')));
  const entries = Object.keys(exports).filter((entry) => exports[entry].types);
  return Object.fromEntries(
    entries.map((entry) => {
      const script = `const all = Object.entries(await import('freesign${entry.slice(1)}'));
        console.log(JSON.stringify(all.map(([name, value]) => typeof value + ' ' + name)));`;
      const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
        cwd: checkout,
      });
      return [entry, JSON.parse(output)];
    }),
  );
}
