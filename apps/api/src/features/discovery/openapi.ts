import { errorAnswer } from '@freesign/evidence';
import * as z from 'zod';
import { statusOf } from '../../platform/http/statuses.ts';
import { membersOf, schemaOf, type JsonSchema } from './dto-schema.ts';
import { exampleOf } from './examples.ts';
import type { Route } from './routes.ts';

const DESCRIPTION =
  'The API takes hashes, codes, signatures and age files, and never a PDF. ' +
  'An error is {error, message}, and may have params: the values that the message names. ' +
  'A session signature is ECDSA P-256, as r‖s in base64url, over the canonical JSON of ' +
  '{action, envelope_id, nonce, timestamp}; the nonce is 32 fresh hex digits. ' +
  'A record that this server cannot read, as during an upgrade, answers 503 with ' +
  'event_version_unknown or event_unreadable.';

const VERIFIER_PAGE = {
  summary: 'The verifier page, which checks a PDF in the browser',
  responses: { 200: { description: 'OK', content: { 'text/html': {} } } },
};

const BODY_ERRORS = [
  'invalid_json',
  'body_too_large',
  'pdf_not_accepted',
  'unsupported_media_type',
];
const BYTES = { schema: { type: 'string', format: 'binary' } };
const ERROR = { $ref: '#/components/schemas/Error' };

interface Parameter {
  name: string;
  in: 'path' | 'query' | 'header';
  required: boolean;
  schema: object;
}

/** OpenAPI 3.1. */
export function openApiDocument(routes: readonly Route[], title: string, url: string): object {
  const paths: Record<string, object> = {};
  for (const route of routes) {
    paths[route.path] = { ...paths[route.path], [route.method]: describe(route, url) };
  }
  return {
    openapi: '3.1.0',
    info: { title, version: '1', description: DESCRIPTION },
    servers: [{ url }],
    paths: { ...paths, '/verify': { get: VERIFIER_PAGE } },
    components: {
      schemas: { Error: jsonSchemaOf(errorAnswer) },
      securitySchemes: {
        sender: {
          type: 'http',
          scheme: 'bearer',
          bearerFormat: 'JWT',
          description: "A sender's token, or an API key.",
        },
      },
    },
  };
}

function describe(route: Route, url: string): object {
  const { method, path, summary, guards } = route;
  const words = `${method} ${path}`.toLowerCase().replace(/\/api\/|\{\w+\}/g, ' ');
  const example = exampleOf(method, path, url);
  return {
    operationId: words.trim().replace(/\W+/g, '_'),
    summary,
    parameters: parametersOf(route).map((each) => ({
      ...each,
      example: example.parameters?.[each.name],
    })),
    security: guards.some(({ bearer }) => bearer) ? [{ sender: [] }] : undefined,
    requestBody: requestBodyOf(route, example.body),
    responses: responsesOf(route, example.answer),
  };
}

function parametersOf({ pathDto, queryDto, guards }: Route): Parameter[] {
  const parameters: Parameter[] = [];
  for (const { name, schema } of membersOf(pathDto)) {
    parameters.push({ name, in: 'path', required: true, schema });
  }
  for (const { name, schema, isRequired } of membersOf(queryDto)) {
    parameters.push({ name, in: 'query', required: isRequired, schema });
  }
  for (const [name, schema] of guards.flatMap(({ headers = {} }) => Object.entries(headers))) {
    parameters.push({ name, in: 'header', required: true, schema });
  }
  for (const { optionalHeaders = {} } of guards) {
    for (const [name, schema] of Object.entries(optionalHeaders)) {
      parameters.push({ name, in: 'header', required: false, schema });
    }
  }
  return parameters;
}

function requestBodyOf(
  { bodyDto, isJsonRpc, takesBytes }: Route,
  example: unknown,
): object | undefined {
  if (takesBytes) return { required: true, content: { 'application/octet-stream': BYTES } };
  if (bodyDto) return { required: true, content: json(schemaOf(bodyDto), example) };
  return isJsonRpc ? { required: true, content: json({ type: 'object' }, example) } : undefined;
}

function responsesOf(route: Route, example: unknown): Record<number, object> {
  const { answer, isJsonRpc } = route;
  const schema = typeof answer === 'string' ? undefined : jsonSchemaOf(answer);
  const content = schema ? json(schema, example) : { [String(answer)]: { example } };
  const responses: Record<number, object> = { 200: { description: 'OK', content } };
  if (isJsonRpc) responses[202] = { description: 'A notification was taken' };
  const codes = [...new Set(errorsOf(route))];
  for (const status of new Set(codes.map(statusOf))) {
    responses[status] = {
      description: codes.filter((code) => statusOf(code) === status).join(', '),
      content: json(isJsonRpc && status === 400 ? { anyOf: [ERROR, schema] } : ERROR),
    };
  }
  return responses;
}

function errorsOf({ method, pathDto, queryDto, bodyDto, guards, errors = [] }: Route): string[] {
  const members = [pathDto, queryDto, bodyDto].flatMap(membersOf);
  return [
    ...members.flatMap(({ errorCodes }) => errorCodes),
    ...(pathDto ? ['invalid_url', 'not_found'] : []),
    ...guards.flatMap((guard) => guard.errors),
    ...(method === 'post' ? BODY_ERRORS : []),
    ...(bodyDto ? ['invalid_body'] : []),
    ...errors,
    'store_unavailable',
  ];
}

/** Without references, since a schema's own $defs cannot be reached inside OpenAPI. */
function jsonSchemaOf(type: z.ZodType): JsonSchema {
  const { $schema, $defs = {}, ...schema } = z.toJSONSchema(type, { io: 'input' });
  const inlined = JSON.stringify(schema, (_, value: { $ref?: string } | null) =>
    value?.$ref ? { ...$defs[value.$ref.replace('#/$defs/', '')], id: undefined } : value,
  );
  return JSON.parse(inlined) as JsonSchema;
}

const json = (schema: object, example?: unknown): object => ({
  'application/json': { schema, example },
});
