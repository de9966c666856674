import type { IHasher } from 'hash-wasm';
import { HASHES, type HashName } from './hash.ts';
import { nodeCrypto } from './native.ts';

/**
 * A running hash that can be forked, so that several digests with a common prefix cost one pass.
 */
export interface HashState {
  update(data: Uint8Array): unknown;
  copy(): HashState;
  digest(): Uint8Array;
}

/** Starts a hash, with the fastest implementation that this runtime has. */
export async function createHashState(name: HashName): Promise<HashState> {
  if (nodeCrypto && name !== 'shake256' && name !== 'keccak256') return nodeCrypto.createHash(name);
  if (name !== 'sha256') return scriptState(HASHES[name].create());
  // WebCrypto cannot hash in pieces, and WebAssembly is three times as fast as script.
  const { createSHA256 } = await import('./wasm-sha256.ts');
  const hasher = (await createSHA256()).init();
  return wasmState(hasher, hasher.save());
}

interface ScriptHash {
  update(data: Uint8Array): unknown;
  clone(): ScriptHash;
  digest(): Uint8Array;
}

function scriptState(hash: ScriptHash): HashState {
  return {
    update: (data) => hash.update(data),
    copy: () => scriptState(hash.clone()),
    digest: () => hash.digest(),
  };
}

// Forks share one WebAssembly instance, and each loads its own saved state into it.
function wasmState(hasher: IHasher, saved: Uint8Array): HashState {
  return {
    update: (data) => {
      saved = hasher.load(saved).update(data).save();
    },
    copy: () => wasmState(hasher, saved),
    digest: () => hasher.load(saved).digest('binary'),
  };
}
