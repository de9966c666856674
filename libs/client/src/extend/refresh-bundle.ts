import {
  FreeSignError,
  fromBase64,
  fromHex,
  hasCode,
  readNote,
  toBase64,
  type ErrorParams,
} from '@freesign/crypto';
import {
  checkpointProofSchema,
  didsOf,
  entryAnswer,
  inclusionFault,
  keysSchema,
  receiptsAnswer,
  witnessesAnswer,
  type Bundle,
  type CheckpointProof,
} from '@freesign/evidence';
import { checkBundle, checkOts } from '@freesign/verifier';
import { ApiError } from '../api-error.ts';
import type { Api } from '../api.ts';
import { fetchAs } from '../online-checks.ts';

/** A bundle with what the server has learnt since it was made. It has lost nothing. */
export interface RefreshedBundle {
  bundle: Bundle;
  /** Its OpenTimestamps proofs that name a Bitcoin block, and those that still wait for one. */
  anchors: { confirmed: number; pending: number };
  /** Why a part stayed as it was. The code is `other_service`, `envelope_gone`, or another. */
  problems: { code: string; message: string; params?: ErrorParams }[];
}

type Trail = NonNullable<Bundle['envelopes']>[number];
type OtsProof = Trail['ots_proofs'][number];

/**
 * Brings a bundle up to date from public routes: the log's entry, the cosigned checkpoint, and the
 * Bitcoin anchors. Each is checked before it takes the place of what was there.
 */
export async function refreshBundle(api: Api, old: Bundle): Promise<RefreshedBundle> {
  const bundle = structuredClone(old);
  const problems: RefreshedBundle['problems'] = [];
  const attempt = async (step: () => Promise<void>): Promise<void> => {
    try {
      await step();
    } catch (error) {
      if (!(error instanceof FreeSignError)) throw error;
      const { code, message, params } = error;
      if (!problems.some((known) => known.code === code)) problems.push({ code, message, params });
    }
  };

  await attempt(() => mustBeItsIssuer(api, bundle));
  if (problems.length === 0) {
    await attempt(() => addLogEntry(api, bundle));
    await attempt(() => renewCheckpoint(api, bundle));
    for (const trail of bundle.envelopes ?? []) await attempt(() => renewAnchors(api, trail));
  }
  const proofs = (bundle.envelopes ?? []).flatMap(({ ots_proofs }) => ots_proofs);
  const confirmed = proofs.filter(namesBlock).length;
  return { bundle, anchors: { confirmed, pending: proofs.length - confirmed }, problems };
}

/** Another service is told nothing of the envelope, not even its id. */
async function mustBeItsIssuer(api: Api, { vc }: Bundle): Promise<void> {
  const keys = await fetchAs(api, '/api/transparency/keys', keysSchema);
  if (didsOf(keys, 'issuer').includes(vc.issuer.id)) return;
  throw new FreeSignError(
    'other_service',
    'Another service issued the proof bundle, and only that one can bring it up to date.',
  );
}

/** For a bundle that was made before the log had caught up. */
async function addLogEntry(api: Api, bundle: Bundle): Promise<void> {
  const hash = bundle.vc.credentialSubject.signedDocumentHash?.value;
  if (bundle.transparency || !hash) return;
  const path = `/api/transparency/hash/${encodeURIComponent(hash)}`;
  const { entry_id, leaf_hash, merkle_proof, signed_tree_head } = await fetchAs(
    api,
    path,
    entryAnswer,
  );
  const inclusion = { entry_id, leaf_hash, merkle_proof, signed_tree_head };
  const isItsLog = didsOf(bundle.keys, 'log').includes(signed_tree_head.log_id);
  if (!isItsLog || (await inclusionFault(inclusion, hash))) throw unsound("log's entry");
  bundle.transparency = inclusion;
}

async function renewCheckpoint(api: Api, bundle: Bundle): Promise<void> {
  if (!bundle.transparency) return;
  const path = `/api/transparency/entry/${bundle.transparency.entry_id}/checkpoint`;
  const checkpoint = await fetchAs(api, path, checkpointProofSchema).catch((error: unknown) => {
    if (hasCode(error, 'checkpoint_not_found', 'not_found')) return undefined;
    throw error;
  });
  if (!checkpoint) return;
  const listed = await fetchAs(api, '/api/transparency/witnesses', witnessesAnswer);
  const witnesses = listed.witnesses.map(({ key }) => key);
  const checks = await checkBundle({ ...bundle, checkpoint }, { witnesses });
  if (checks.witnesses?.state === 'fail') throw unsound('checkpoint');
  // A reader may rely on a witness that has since left, and a bundle has room for one checkpoint.
  const signers = signersOf(checkpoint);
  if (bundle.checkpoint && signersOf(bundle.checkpoint).some((old) => !signers.includes(old))) {
    throw new FreeSignError(
      'checkpoint_kept',
      "The server's newest checkpoint lacks a signature that the bundle's has, so that one stays.",
    );
  }
  bundle.checkpoint = checkpoint;
}

function signersOf({ note }: CheckpointProof): string[] {
  return readNote(note).signatures.map(({ name, keyId }) => `${name}+${keyId}`);
}

async function renewAnchors(api: Api, trail: Trail): Promise<void> {
  const envelopeId = encodeURIComponent(trail.envelope_id);
  const schema = receiptsAnswer.pick({ ots_anchors: true });
  const { ots_anchors } = await fetchAs(api, `/api/receipts/${envelopeId}`, schema).catch(
    explainAbsence,
  );
  for (const { id, anchored_hash, status } of ots_anchors) {
    const old = trail.ots_proofs.find((each) => each.anchored_hash === anchored_hash);
    if (status === 'deferred' || (old && (namesBlock(old) || status === 'pending'))) continue;
    const path = `/api/envelopes/${envelopeId}/anchors/${encodeURIComponent(id)}/proof.ots`;
    const proof = { anchored_hash, proof_base64: toBase64(await api.bytes('GET', path)) };
    if (judged(proof).check.state === 'fail') throw unsound('Bitcoin anchor');
    if (!old) trail.ots_proofs.push(proof);
    else if (namesBlock(proof)) old.proof_base64 = proof.proof_base64;
  }
}

function judged({ anchored_hash, proof_base64 }: OtsProof): ReturnType<typeof checkOts> {
  return checkOts(fromBase64(proof_base64), fromHex(anchored_hash));
}

function namesBlock(proof: OtsProof): boolean {
  return judged(proof).heights.length > 0;
}

function explainAbsence(error: unknown): never {
  if (!(error instanceof ApiError) || ![404, 410].includes(error.status)) throw error;
  throw new FreeSignError(
    'envelope_gone',
    'The server has erased the envelope, or does not know it. The bundle keeps what it had.',
  );
}

function unsound(part: string): FreeSignError {
  return new FreeSignError(
    'unexpected_answer',
    `The server's ${part} does not fit the bundle, and was left out.`,
  );
}
