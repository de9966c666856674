import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Authenticator } from '../support/authenticator.ts';
import { newAjv } from '../support/evidence.ts';
import { CORPUS, newFolder } from '../support/files.ts';
import { pythonTool, tool } from '../support/judges.ts';
import { Envelope, randomHash } from '../support/protocol.ts';
import { useServer } from '../support/server.ts';
import { startCalendar } from '../support/stand-ins.ts';

const server = useServer(async () => ({ OTS_CALENDARS: (await startCalendar()).url }));
const published = JSON.parse(readFileSync(join(CORPUS, '../reference/openapi.json'), 'utf8'));

/** Calls every operation of the published protocol. */
beforeAll(async () => {
  const envelope = await Envelope.after('seal', server);
  await envelope.seal({ byterange_sha256: randomHash() }, 'platform-seal');
  await envelope.finalize();
  const passkey = new Authenticator(server);
  await passkey.enrol(envelope);
  await passkey.sign(envelope.email);
  await envelope.finalize();
  await envelope.seal({ byterange_sha256: 'text' });

  const create = {
    jsonrpc: '2.0',
    id: 1,
    method: 'tools/call',
    params: { name: 'create_signing_envelope', arguments: { document_sha256: randomHash() } },
  };
  const unbound = new Envelope(server, {
    id: (await server.request('/mcp', { body: create })).body.result.structuredContent.envelope_id,
  });
  for (let i = 0; i < 2; i++)
    await unbound.post('session-bind', { session_pubkey_jwk: unbound.session.jwk });

  const paths = [
    `/api/verify?document_sha256=${envelope.hash}`,
    `/api/receipts/${envelope.id}`,
    `/api/receipts/${unbound.id}`,
    envelope.answers.seal.ots_anchor.proof_download,
  ];
  for (const path of [
    ...paths,
    '/verify',
    '/freesign-trust.fdf',
    '/.well-known/free-sign-signing-ca.sha256.txt',
    '/mcp',
  ])
    await server.request(path);
});

const operationsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => [method.toUpperCase(), path, operation]),
  );

const answersTo = (method, template) =>
  server.answers.filter(
    (answer) =>
      answer.method === method &&
      new RegExp(`^${template.replace(/\{\w+\}/g, '[^/]+')}(\\?|$)`).test(answer.path),
  );

function expectToFit({ status, headers, body }, { responses }, components) {
  expect(Object.keys(responses)).toContain(String(status));
  const [type, { schema } = {}] = Object.entries(responses[status].content ?? {})[0] ?? [];
  if (type) expect(headers.get('content-type')).toContain(type);
  for (const name of Object.keys(responses[status].headers ?? {}))
    expect(headers.has(name)).toBe(true);
  const validate = newAjv()
    .addFormat('binary', true)
    .compile({ ...schema, components });
  expect(validate(body) || validate.errors).toBe(true);
}

it.each(operationsOf(published))(
  '%s %s answers as both descriptions say',
  async (method, path, operation) => {
    const own = await server.get('/openapi.json');
    const answers = answersTo(method, path);
    expect(answers.map(({ status }) => status)).toContain(200);
    for (const answer of answers) {
      expectToFit(answer, operation, {});
      expectToFit(answer, own.paths[path][method.toLowerCase()], own.components);
    }
    // The one status that is never given is for a server without a CA.
    const statuses = Object.keys(operation.responses).filter(
      (status) => !/not configured on this/.test(operation.responses[status].description),
    );
    expect(Object.keys(own.paths[path][method.toLowerCase()].responses)).toEqual(
      expect.arrayContaining(statuses),
    );
  },
);

it('publishes evidence schemas that refuse what is not evidence', async () => {
  const records = answersTo('POST', '/api/envelopes/{id}/sign').map(({ body }) => body.evidence);
  for (const version of [1, 2]) {
    const schema = await server.get(`/evidence/v${version}/schema.json`);
    expect(schema).toMatchObject({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      $defs: { canonicalPayload: { type: 'object' } },
    });
    expect(records.map((record) => newAjv().validate(schema, record))).toEqual([
      version === 1,
      version === 2,
    ]);
  }
});

it('gives schemathesis no server error, and no answer outside /openapi.json', async () => {
  const checks =
    'not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance';
  const options = [
    '--checks',
    checks,
    '--max-examples',
    '25',
    '--seed',
    '8787',
    '--phases',
    'coverage,fuzzing',
    '--suppress-health-check',
    'all',
    '--no-color',
  ];
  expect(
    await tool(pythonTool('schemathesis'), ['run', `${server.url}/openapi.json`, ...options], {
      cwd: newFolder(),
    }),
  ).toMatchObject({ status: 0 });
});
