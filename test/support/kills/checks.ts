// Holds the deployment to all that its clients were told.
import { deepStrictEqual as same, ok } from 'node:assert';
import { fromBase64, fromHex, readCms, verifyCms, verifyConsistency } from '@freesign/crypto';
import { inclusionFault } from '@freesign/evidence';
import { checkAudit } from '@freesign/verifier';
import { sha256 } from '../protocol.ts';
import { eventually, freesign } from '../server.ts';

/** An attempt that a kill cut short is taken over after 20 seconds. */
const WEBHOOK_SECONDS = 120;

async function checkSignature(deployment, signature) {
  const { id, name, digest, finalHash, payloadHash, isErased } = signature;
  const entry = await deployment.get(`/api/transparency/hash/${finalHash}`);
  same(await inclusionFault(entry, finalHash), undefined);
  const cms = fromBase64(signature.cms);
  const signed = { digest: async () => fromHex(digest), bytes: async () => undefined };
  same((await verifyCms(readCms(cms), signed)).intact, true);

  const { events, chain } = await deployment.get(`/api/envelopes/${id}/audit`);
  const text = JSON.stringify(events);
  ok(chain.valid, 'Its chain is broken.');
  if (isErased) {
    const whole = events.filter(
      ({ erased, event_type }) => !erased && event_type !== 'person.erased',
    );
    same(
      whole.map(({ event_type }) => event_type),
      [],
    );
    ok(!text.includes(name), 'It names someone who was erased.');
    return;
  }
  const { state, finalSha256 } = await checkAudit(events, { envelopeId: id, payloadHash });
  same([state, finalSha256], ['ok', finalHash]);
  const seals = events.filter(({ event_type }) => event_type === 'envelope.sealed');
  same(
    seals.map((seal) => JSON.parse(seal.event_data_json).cms_sha256),
    [sha256(cms)],
  );
  ok(text.includes(name), 'It lacks its signer.');
}

async function checkRequest(deployment, { token, parts, signatures, isErased }) {
  const download = (index) => deployment.request(`/api/d/${token}/parts/${index}`);
  if (isErased) {
    const { bytes } = await deployment.request(`/api/d/${token}`);
    ok(!bytes.includes(signatures[1].name), 'It names someone who was erased.');
    for (const index of parts.keys()) same((await download(index)).status, 410);
    return;
  }
  const { status, version } = await deployment.get(`/api/d/${token}`);
  same([status, version.sha256, version.parts.length], ['completed', signatures[2].finalHash, 4]);
  for (const [index, hash] of parts.entries()) same(sha256((await download(index)).bytes), hash);
}

async function checkHead(deployment, [size, root], latest) {
  if (size === 0) return;
  const path = `/api/transparency/consistency?from=${size}&to=${latest.tree_size}`;
  const proof = (await deployment.get(path)).proof.map(fromHex);
  const roots = [root, latest.root_hash].map(fromHex);
  ok(verifyConsistency(size, latest.tree_size, ...roots, proof), 'The log does not extend it.');
}

const hooksOf = ({ id }) => [
  ...[1, 2, 3].map((position) => `${id} request.signed ${position}`),
  `${id} request.completed`,
];

/** Each promise that was broken, as a sentence. */
export async function faultsOf(deployment, clients) {
  const { signatures, requests, senders, heads, hooks } = clients;
  const faults = [];
  const judge = (what, check) => check().catch(({ message }) => faults.push(`${what}: ${message}`));
  const latest = () => deployment.insist(() => deployment.get('/api/transparency/latest'));

  await judge('The log', async () => {
    await eventually(async () => (await latest()).backlog === 0);
    same((await latest()).tree_size, signatures.length);
  });
  const last = await latest();
  for (const head of heads) {
    await judge(`The log's head ${head[0]}`, () => checkHead(deployment, head, last));
  }
  for (const each of signatures) await judge(each.id, () => checkSignature(deployment, each));
  for (const each of requests) await judge(each.id, () => checkRequest(deployment, each));
  for (const { email, call, sent } of senders) {
    await judge(`The requests of ${email}`, async () =>
      same((await call('/api/requests')).body.requests.length, sent),
    );
  }
  await judge('audit --all', async () => {
    const { status, stdout, stderr } = await freesign(['audit', '--all'], deployment.settings);
    ok(status === 0 && stdout.startsWith('VALID'), stdout + stderr);
  });
  const missing = () => requests.flatMap(hooksOf).filter((hook) => !hooks.has(hook));
  await eventually(() => missing().length === 0, WEBHOOK_SECONDS).catch(() => undefined);
  return [...faults, ...missing().map((hook) => `No webhook came for ${hook}.`)];
}
