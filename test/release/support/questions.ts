// Everything that can be asked about a deployment's contents.

const useTool = (name, values) => ({
  path: '/mcp',
  body: { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name, arguments: values } },
});

const downloads = (base, bearer) =>
  ['receipt', 'bundle'].map((name) => ({ path: `${base}/documents/${name}`, bearer }));

async function aboutEnvelope(server, id) {
  const record = await server.get(`/api/receipts/${id}`);
  const { document_sha256: original, final_pdf_sha256: final } = record.envelope;
  const audit = JSON.stringify(await server.get(`/api/envelopes/${id}/audit`));
  const paths = [
    `/api/receipts/${id}`,
    `/api/envelopes/${id}/audit`,
    `/api/verify?document_sha256=${original}`,
    ...(final ? [`/api/verify?document_sha256=${final}`, `/api/transparency/hash/${final}`] : []),
    ...(audit.match(/(?<=")sf_[\w-]+/g) ?? []).map((code) => `/api/verify/${code}`),
    ...record.ots_anchors.map((anchor) => `/api/envelopes/${id}/anchors/${anchor.id}/proof.ots`),
  ];
  return [
    ...paths.map((path) => ({ path })),
    ...(final ? [{ path: '/api/verify/upload', body: { sha256: final } }] : []),
  ];
}

async function aboutLog(server) {
  const [{ size }] = await server.sql('SELECT count(*)::int AS size FROM log_entries');
  const each = Array.from({ length: size }, (_, i) => [`entry/${i}`, `consistency?from=${i + 1}`]);
  return ['latest', 'leaves', 'keys', 'did.json', ...each.flat()].map((path) => ({
    path: `/api/transparency/${path}`,
  }));
}

export async function listQuestions(server, { sender, requests, ceremonies }) {
  const bearer = sender.token;
  const finished = ceremonies.finalize;
  const receiptToken = finished.answers.finalize.receipt_token;
  const wellKnown = ['did.json', 'free-sign-signing-ca.pem', 'free-sign-signing-ca.sha256.txt'];
  const questions = [
    ...wellKnown.map((name) => ({ path: `/.well-known/${name}` })),
    ...(await aboutLog(server)),
    { path: '/api/requests', bearer },
    { path: `/api/envelopes/${finished.id}/documents/receipt`, bearer: receiptToken },
    ...downloads(`/api/sign/${receiptToken}`),
    useTool('get_receipt', { envelope_id: finished.id }),
    useTool('verify_audit_chain', { envelope_id: finished.id }),
    useTool('verify_document_hash', { document_sha256: finished.hash }),
  ];
  for (const { id } of await server.sql('SELECT id FROM envelopes ORDER BY created_at')) {
    questions.push(...(await aboutEnvelope(server, id)));
  }
  for (const { id, tokens } of Object.values(requests)) {
    questions.push(
      { path: `/api/requests/${id}`, bearer },
      { path: `/api/requests/${id}/audit`, bearer },
      ...downloads(`/api/requests/${id}`, bearer),
      useTool('get_request_status', { request_id: id, token: bearer }),
      ...tokens.flatMap((token) => [
        { path: `/api/sign/${token}` },
        ...downloads(`/api/sign/${token}`),
      ]),
    );
  }
  return [...new Map(questions.map((each) => [JSON.stringify(each), each])).values()];
}
