// Sends a template with an API key, waits for the webhook, and saves the verified PDF.
//
//   npm install standardwebhooks    # beside freesign
//   FREESIGN_API_KEY=fsk1_… node send-and-save.mjs lease.pdf "Ada Tenant" ada@example.com
//
// The template has the role Tenant and a field labelled Rent. This program listens on loopback,
// so the server must run on the same machine, with WEBHOOK_ALLOW=loopback.
import { EventEmitter, once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { argv, env, stdout } from 'node:process';
import { text } from 'node:stream/consumers';
import * as freesign from 'freesign/client';
import { packagedFonts as fonts } from 'freesign/fonts';
import { Webhook } from 'standardwebhooks';

const [path, name, email] = argv.slice(2);
const api = new freesign.Api(env.FREESIGN_SERVER ?? 'http://localhost:8787');
const key = env.FREESIGN_API_KEY;
const ENDINGS = ['request.completed', 'request.declined', 'request.cancelled', 'request.expired'];

// Listen, and believe only what is signed with the webhook's secret.
const endings = new EventEmitter();
const listener = createServer(async (request, response) => {
  try {
    const { type, data } = new Webhook(hook.secret).verify(await text(request), request.headers);
    response.end(() => ENDINGS.includes(type) && endings.emit(data.request_id, type));
  } catch {
    response.writeHead(401).end();
  }
});
await once(listener.listen(0, '127.0.0.1').unref(), 'listening');
const hooks = new freesign.SenderWebhooks(api, key);
const hook = await hooks.add(`http://127.0.0.1:${listener.address().port}/`);
listener.ref();

try {
  // Fill in, encrypt and send. The link holds the document's key, so you deliver it.
  const file = freesign.bytesSource(await readFile(path));
  const { template, document, source } = await freesign.openTemplate(file, { fonts });
  const draft = freesign.draftFromTemplate(template, {
    senderName: 'Quillwort Lettings',
    signers: [{ role: 'Tenant', name, email }],
    values: { Rent: '900' },
  });
  const prepared = await freesign.prepareToSend(document, draft);
  const outgoing = { file: new freesign.OutgoingFile(source), name: 'lease.pdf' };
  const { request, link, identity } = await freesign.sendRequest(api, key, prepared, outgoing);
  stdout.write(`Send ${name} this link: ${link}\n`);

  const [ending] = await once(endings, request.request_id);
  if (ending !== 'request.completed') throw new Error(`It ended with ${ending}.`);

  // "Completed" is the last signer's claim. `open` decrypts, checks every signature, and confirms.
  const store = new freesign.BlobStore();
  const signed = new freesign.RequestFile(identity, store, fonts);
  const { isFinished, report } = await new freesign.SentRequests(api, key).open(request, signed);
  if (!isFinished) throw new Error('The file does not show a finished request.');
  await writeFile('lease.signed.pdf', store.blob().stream());
  stdout.write(`Saved lease.signed.pdf: ${report.verdict}\n`);
} finally {
  listener.close().closeAllConnections();
  await hooks.remove(hook.id);
}
