// A witness for tests that must run with Node alone, and ways to look at a server's checkpoints.
import { randomBytes } from 'node:crypto';
import {
  cosignatureLine,
  fromBase64,
  fromHex,
  noteSigner,
  readWitness,
  verifyConsistency,
  verifyNote,
} from '@freesign/crypto';
import { readCheckpoint } from '@freesign/evidence';
import { eventually } from './server.ts';
import { startService } from './stand-ins.ts';

/** Speaks C2SP's witness protocol to any log. Replace `answer` to make it misbehave. */
export async function startWitness(name = 'witness.example') {
  const signer = noteSigner(name, randomBytes(32), 'witness');
  const logs = new Map();
  function honestly(path, body) {
    const [, old, hashes, note] = /^old (\d+)\n((?:.+\n)*)\n([^]*)$/.exec(body.toString()) ?? [];
    if (path !== '/add-checkpoint' || !note) return 400;
    const checkpoint = readCheckpoint(note);
    const { size = 0, rootHash } = logs.get(checkpoint.origin) ?? {};
    const conflict = new Response(`${size}\n`, { status: 409 });
    if (Number(old) > checkpoint.size) return 400;
    if (Number(old) !== size) return conflict;
    if (size > 0 && size === checkpoint.size && rootHash !== checkpoint.rootHash) return conflict;
    const proof = hashes.split('\n').filter(Boolean).map(fromBase64);
    const grows = size > 0 && size < checkpoint.size;
    const newRoot = fromHex(checkpoint.rootHash);
    if (grows && !verifyConsistency(size, checkpoint.size, fromHex(rootHash), newRoot, proof))
      return 422;
    logs.set(checkpoint.origin, checkpoint);
    return cosignatureLine(checkpoint.text, signer, new Date());
  }
  const service = await startService(honestly);
  const { vkey } = signer.key;
  return Object.assign(service, { name, vkey, setting: `${vkey}@${service.url}`, honestly, logs });
}

export const hasCosigned = (checkpoint, { vkey }) =>
  verifyNote(checkpoint, readWitness(vkey).key).state === 'valid';

/** Waits until /checkpoint has this size and these witnesses' cosignatures, and gives the note. */
export const cosignedAt = (server, size, ...witnesses) =>
  eventually(async () => {
    const note = await server.get('/checkpoint');
    const checkpoint = readCheckpoint(note);
    const isDone = witnesses.every((witness) => hasCosigned(checkpoint, witness));
    return checkpoint.size === size && isDone && note;
  });

/** The value of `freesign_NAME`, for one witness where it has a label. */
export async function metric(server, name, witness) {
  const start = `freesign_${name}${witness ? `{witness="${witness.name}"` : ' '}`;
  const line = (await server.get('/metrics')).split('\n').find((each) => each.startsWith(start));
  return Number(line?.split(' ').at(-1));
}
