// With RECORD_EXAMPLES=1, this writes examples.json anew from a real server's answers.
import { writeFileSync } from 'node:fs';
import { tourApi } from '../../../../../test/support/api-tour.ts';
import { newAjv } from '../../../../../test/support/evidence.ts';

const ajv = newAjv()
  .addFormat('binary', true)
  .addFormat('base64', true)
  .addFormat('base64url', true);
const JSON_TYPE = 'application/json';
const SECRETS = ['key', 'secret'];

let tour, operations;
beforeAll(async () => {
  tour = await tourApi();
  operations = Object.entries(tour.description.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      route: `${method.toUpperCase()} ${path}`,
      pattern: new RegExp(`^${method} ${path.replace(/\{(\w+)\}/g, '(?<$1>[^/?]+)')}(\\?|$)`, 'i'),
    })),
  );
});

const callOf = ({ pattern }) =>
  tour.calls.find(
    ({ method, path, answer }) => answer.status === 200 && pattern.test(`${method} ${path}`),
  );

/** Cuts long texts and lists, and secrets, wherever the schema still holds. */
function shortened(value, schema) {
  const root = { value: structuredClone(value) };
  const fits = ajv.compile(schema);
  const visit = (holder, name) => {
    const whole = holder[name];
    const isLong = typeof whole === 'string' && (whole.length > 130 || SECRETS.includes(name));
    if (isLong) holder[name] = `${whole.slice(0, SECRETS.includes(name) ? 12 : 60)}…`;
    if (Array.isArray(whole)) holder[name] = whole.slice(0, 2);
    if (holder[name] !== whole && !fits(root.value)) holder[name] = whole;
    if (typeof whole !== 'object' || whole === null) return;
    for (const inner of Object.keys(holder[name])) visit(holder[name], inner);
  };
  visit(root, 'value');
  return root.value;
}

function answerOf({ route, responses }, { body, bytes }) {
  const schema = responses[200].content[JSON_TYPE]?.schema;
  if (route === 'GET /openapi.json') return { openapi: body.openapi, servers: body.servers };
  if (route.endsWith('schema.json')) return { $schema: body.$schema, $id: body.$id };
  if (schema) return shortened(body, schema);
  const isText = route !== 'GET /verify' && /^[\s -~]*$/.test(bytes.toString('latin1'));
  return isText ? body.replace(/^([^]{200})[^]+/, '$1…') : undefined;
}

function exampleOf(operation) {
  const { parameters = [], requestBody, pattern } = operation;
  const { method, path, sent, answer } = callOf(operation);
  const given = {
    path: pattern.exec(`${method} ${path}`).groups,
    query: Object.fromEntries(new URLSearchParams(path.split('?')[1])),
    header: { 'Idempotency-Key': 'lease-2041', ...sent.headers },
  };
  const values = parameters.map(({ name, in: place, schema }) => {
    const text = given[place]?.[name];
    return [name, text !== undefined && schema.type === 'integer' ? Number(text) : text];
  });
  const schema = requestBody?.content[JSON_TYPE]?.schema;
  return {
    parameters: values.length > 0 ? Object.fromEntries(values) : undefined,
    body: schema && shortened(JSON.parse(JSON.stringify(sent.body)), schema),
    answer: answerOf(operation, answer),
  };
}

it('can make a successful call of every route', () => {
  expect(operations.filter((each) => !callOf(each)).map(({ route }) => route)).toEqual([]);
  if (!process.env.RECORD_EXAMPLES) return;
  const examples = operations.map((each) => [each.route, exampleOf(each)]);
  let text = JSON.stringify(Object.fromEntries(examples), null, 2);
  for (const [real, shown] of Object.entries(tour.hosts)) text = text.replaceAll(real, shown);
  writeFileSync('apps/api/src/features/discovery/examples.json', `${text}\n`);
});

it('has an example for every route, which its schemas accept', () => {
  const faults = operations.flatMap(({ route, parameters = [], requestBody, responses }) => {
    const parts = [
      ...parameters.filter(({ required, example }) => required || example !== undefined),
      { name: 'body', ...requestBody?.content[JSON_TYPE] },
      { name: 'answer', ...responses[200].content[JSON_TYPE] },
    ];
    return parts
      .filter(({ schema, example }) => schema && !ajv.validate(schema, example))
      .map(({ name }) => `${route}: ${name}`);
  });
  expect(faults).toEqual([]);
});
