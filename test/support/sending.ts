// Carried requests, through the client library.
import {
  Api,
  BlobStore,
  bytesSource,
  confirmSenderCode,
  fetchVersion,
  fillFromText,
  intentForPosition,
  LocalDocument,
  OutgoingFile,
  prepareToSend,
  RequestFile,
  requestSenderCode,
  RequestTurn,
  sendRequest,
  SentRequests,
  settleIntent,
} from '@freesign/client';
import { fonts } from './files.ts';
import { simplePdf } from './pdfs.ts';
import { newAddress } from './server.ts';

/** Sends a request in which each signer has a signature and a required "Phone". */
export async function sendCarried(server, count = 2, { pdf = simplePdf(), ...more } = {}) {
  const api = new Api(server.url);
  const email = newAddress();
  const challenge = await requestSenderCode(api, email, more.turnstileToken);
  const login = await confirmSenderCode(api, challenge, await server.codeFor(email));
  const signers = Array.from({ length: count }, (_, i) => ({
    name: `Signer ${i + 1}`,
    email: more.senderSigns && i === 0 ? email : newAddress(),
    ...more.signers?.[i],
  }));
  const fields = signers.flatMap((_, i) => {
    const at = (x) => ({ page: 1, x, y: 0.25 + i * 0.07, width: 0.35, height: 0.05 });
    return [
      { type: 'signature', position: i + 1, placement: at(0.1) },
      { type: 'text', label: 'Phone', position: i + 1, placement: at(0.5) },
    ];
  });
  const source = bytesSource(pdf);
  const document = await LocalDocument.open(source, { fonts, password: more.password });
  const draft = { senderName: 'The Sender', signers, fields, order: more.order };
  const prepared = await prepareToSend(document, draft);
  const outgoing = { file: new OutgoingFile(source), name: 'lease.pdf', password: more.password };
  const sent = await sendRequest(more.api ?? api, login.token, prepared, outgoing);
  const requests = new SentRequests(api, login.token);
  return { ...sent, token: sent.request.link_token, signers, login, requests };
}

/** A device that has the link, and nothing of the file yet. */
export function deviceOf(server, { token, identity }, options = {}) {
  const api = new Api(server.url, { retryDelays: [], ...options });
  const store = new BlobStore();
  const file = new RequestFile(identity, store, fonts);
  return {
    api,
    token,
    file,
    fetch: (more) => fetchVersion(api, token, file, more),
    bytes: async () => Buffer.from(await store.blob().arrayBuffer()),
  };
}

/** What the signer at a position enters. */
export async function intentAt(device, sent, position) {
  const document = await device.file.document();
  const form = await document.form(position);
  const own = form.fields.filter((field) => field.position === position);
  const fill = fillFromText({ ...form, fields: own }, [['Phone', `555-010${position}`]]);
  const typed = { ...sent.signers[position - 1], fill };
  return settleIntent(document, intentForPosition(await document.summary(), position, typed));
}

/** A turn whose code is confirmed. */
export async function provedTurn(server, sent, position, device = deviceOf(server, sent)) {
  const { request } = await device.fetch();
  const intent = await intentAt(device, sent, position);
  const turn = await RequestTurn.begin(device, request, position);
  await turn.sendCode(intent, await server.get('/api/consent'));
  await turn.confirmCode(await server.codeFor(intent.email));
  return turn;
}
