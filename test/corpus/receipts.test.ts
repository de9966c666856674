import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  appendLeaf,
  foldPeaks,
  keyFingerprint,
  leafHash,
  toHex,
  verifyConsistency,
  verifyInclusion,
} from '@freesign/crypto';
import { proofSigner, readBundle, verifyLegacyRecord } from '@freesign/evidence';
import { checkBundle } from '@freesign/verifier';
import { CORPUS } from '../support/files.ts';

const vector = (path) => readFileSync(join(CORPUS, 'vectors', path));
const bytes = (base64) => Buffer.from(base64 ?? '', 'base64');

it("verifies the W3C's ecdsa-jcs-2019 credential, until it is edited", async () => {
  const credential = JSON.parse(vector('ecdsa-jcs-2019-p256/signedJCSECDSAP256.json'));
  expect(await proofSigner(credential)).toBe(credential.proof.verificationMethod.split('#')[0]);
  expect(await proofSigner({ ...credential, name: 'Other' })).toBeUndefined();
});

it("has RFC 6962's roots", () => {
  const { leaf_inputs_hex, root_hex_by_tree_size } = JSON.parse(vector('merkle/tree.json'));
  const peaks = [];
  const roots = leaf_inputs_hex.map(
    (hex, i) => (appendLeaf(peaks, i, leafHash(Buffer.from(hex, 'hex'))), foldPeaks(peaks)),
  );
  expect([foldPeaks([]), ...roots].map(toHex)).toEqual(root_hex_by_tree_size);
});

it.each(JSON.parse(vector('merkle/inclusion.json')))(
  '$name',
  ({ leafIdx, treeSize, leafHash: leaf, proof, root, wantErr }) => {
    expect(
      verifyInclusion(leafIdx, treeSize, bytes(leaf), (proof ?? []).map(bytes), bytes(root)),
    ).toBe(!wantErr);
  },
);

it.each(JSON.parse(vector('merkle/consistency.json')))(
  '$name',
  ({ size1, size2, root1, root2, proof, wantErr }) => {
    expect(
      verifyConsistency(size1, size2, bytes(root1), bytes(root2), (proof ?? []).map(bytes)),
    ).toBe(!wantErr);
  },
);

it("verifies SignForge's bundle, and does not trust it for its own keys", async () => {
  const bundle = readBundle(vector('signforge/proof-bundle.json'));
  const unknown = {
    state: 'ok',
    detail: expect.stringContaining('not among those that you trust'),
  };
  expect(await checkBundle(bundle, {})).toMatchObject({
    receipt: unknown,
    log: unknown,
    audit: { state: 'info' },
  });
  expect(await verifyLegacyRecord(bundle.verification, bundle.vc.issuer.id)).toBe(true);
  expect(keyFingerprint(bundle.keys.log.publicKeyJwk)).toBe(bundle.keys.log.fingerprint);
});
