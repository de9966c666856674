import { errorAnswer } from '@freesign/evidence';
import * as z from 'zod';
import { SESSION_ERRORS, SESSION_HEADERS } from '../envelopes/sessions.ts';
import { statusOf } from '../../platform/http/errors.ts';
import type { OperationSpec } from '../../platform/http/operation.ts';
import { errorCodesOf, schemaOf, type JsonSchema } from '../../platform/http/validation.ts';

const BODY_ERRORS = [
  'invalid_json',
  'body_too_large',
  'pdf_not_accepted',
  'unsupported_media_type',
];
const ERROR = { $ref: '#/components/schemas/Error' };

/** Without references, since a schema's own $defs cannot be reached from inside an OpenAPI document. */
function jsonSchemaOf(type: z.ZodType): JsonSchema {
  const { $schema, $defs = {}, ...schema } = z.toJSONSchema(type, { io: 'input' });
  const inlined = JSON.stringify(schema, (_, value: { $ref?: string } | null) =>
    value?.$ref ? { ...$defs[value.$ref.replace('#/$defs/', '')], id: undefined } : value,
  );
  return JSON.parse(inlined) as JsonSchema;
}

const json = (schema: object): object => ({ 'application/json': { schema } });

function errorsOf({
  route,
  parameters = {},
  session,
  bearer,
  limit,
  body,
  errors = [],
}: OperationSpec): string[] {
  return [
    ...Object.entries(parameters).flatMap(([name, { code }]) => [
      code ?? `invalid_${name}`,
      ...(route.includes(`{${name}}`) ? ['invalid_url', 'not_found'] : []),
    ]),
    ...(session ? SESSION_ERRORS : []),
    ...(bearer ? ['unauthorized'] : []),
    ...(limit ? ['rate_limited'] : []),
    ...(route.startsWith('POST') ? BODY_ERRORS : []),
    ...(body ? ['invalid_body', ...errorCodesOf(body)] : []),
    ...errors,
    'store_unavailable',
  ];
}

function describe(spec: OperationSpec): object {
  const { route, summary, parameters = {}, session, bearer, body, answer, isJsonRpc } = spec;
  const responses: Record<number, object> = {
    200: {
      description: 'OK',
      content: typeof answer === 'string' ? { [answer]: {} } : json(jsonSchemaOf(answer)),
    },
  };
  if (isJsonRpc) responses[202] = { description: 'A notification was taken' };
  const codes = [...new Set(errorsOf(spec))];
  for (const status of new Set(codes.map(statusOf))) {
    const schema =
      isJsonRpc && status === 400 ? { anyOf: [ERROR, jsonSchemaOf(answer as z.ZodType)] } : ERROR;
    responses[status] = {
      description: codes.filter((code) => statusOf(code) === status).join(', '),
      content: json(schema),
    };
  }
  const headerSchema = (name: string): object =>
    name.endsWith('action') ? { const: session } : { type: 'string' };
  return {
    operationId: route
      .toLowerCase()
      .replace(/\/api\/|\{\w+\}/g, ' ')
      .trim()
      .replace(/\W+/g, '_'),
    summary,
    parameters: [
      ...Object.entries(parameters).map(([name, rule]) => ({
        name,
        in: route.includes(`{${name}}`) ? 'path' : 'query',
        required: !rule.isOptional,
        schema: rule.schema,
      })),
      ...(session ? SESSION_HEADERS : []).map((name) => ({
        name,
        in: 'header',
        required: true,
        schema: headerSchema(name),
      })),
    ],
    security: bearer ? [{ sender: [] }] : undefined,
    requestBody:
      body || isJsonRpc
        ? { required: true, content: json(body ? schemaOf(body) : { type: 'object' }) }
        : undefined,
    responses,
  };
}

const DESCRIPTION =
  'The API takes hashes, codes and signatures, and never a PDF. An error is {error, message}. A session signature is ECDSA P-256, as r‖s in ' +
  'base64url, over the canonical JSON of {action, envelope_id, nonce, timestamp}; the nonce is 32 fresh hex digits.';

/** OpenAPI 3.1, from the same specifications that the gate enforces. */
export function openApiDocument(
  specs: readonly OperationSpec[],
  title: string,
  url: string,
): Record<string, unknown> {
  const page = {
    summary: 'The verifier page, which checks a PDF in the browser',
    responses: { 200: { description: 'OK', content: { 'text/html': {} } } },
  };
  const paths: Record<string, object> = {};
  for (const spec of specs) {
    const [method, path] = spec.route.split(' ') as [string, string];
    paths[path] = { ...paths[path], [method.toLowerCase()]: describe(spec) };
  }
  return {
    openapi: '3.1.0',
    info: { title, version: '1', description: DESCRIPTION },
    servers: [{ url }],
    paths: { ...paths, '/verify': { get: page } },
    components: {
      schemas: { Error: jsonSchemaOf(errorAnswer) },
      securitySchemes: { sender: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' } },
    },
  };
}
