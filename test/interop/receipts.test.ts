import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import { createVerifyCryptosuite } from '@digitalbazaar/ecdsa-jcs-2019-cryptosuite';
import jsigs from 'jsonld-signatures';
import { saved } from '../support/files.ts';
import { textOf, tool } from '../support/judges.ts';
import { simplePdf } from '../support/pdfs.ts';
import { sha256 } from '../support/protocol.ts';
import { freesign, useServer } from '../support/server.ts';
import { signBytes, signWithCommand } from '../support/signing.ts';

const server = useServer();

/** A did:key is its own document, so nothing is fetched. */
async function digitalBazaarVerifies(receipt) {
  const controller = receipt.issuer.id;
  const key = {
    '@context': 'https://w3id.org/security/multikey/v1',
    type: 'Multikey',
    id: `${controller}#${controller.slice(8)}`,
    controller,
    publicKeyMultibase: controller.slice(8),
  };
  const documents = {
    [key.id]: key,
    [controller]: {
      '@context': ['https://www.w3.org/ns/did/v1'],
      id: controller,
      assertionMethod: [key.id],
    },
  };
  const suite = new DataIntegrityProof({ cryptosuite: createVerifyCryptosuite() });
  const documentLoader = async (url) => ({ documentUrl: url, document: documents[url] });
  return (
    await jsigs.verify(structuredClone(receipt), {
      suite,
      purpose: new jsigs.purposes.AssertionProofPurpose(),
      documentLoader,
    })
  ).verified;
}

it("issues both copies of a receipt so that Digital Bazaar's suite verifies them", async () => {
  const { pdf, final } = await signBytes(server, simplePdf(), {
    name: 'Zoë 测试',
    title: 'Lease €',
  });
  const path = saved(pdf);
  expect((await tool('qpdf', ['--list-attachments', path])).stdout.match(/^\S+/gm)).toEqual([
    'signforge_keys.json',
    'signforge_receipt.vc.json',
    'signforge_verification.json',
  ]);
  const embedded = JSON.parse(
    (await tool('qpdf', ['--show-attachment=signforge_receipt.vc.json', path])).stdout,
  );
  const downloaded = await server.get(new URL(final.receipt_url).pathname);
  expect(
    [embedded, downloaded].map(
      ({ credentialSubject }) => credentialSubject.signedDocumentHash?.value,
    ),
  ).toEqual([undefined, sha256(pdf)]);
  for (const receipt of [embedded, downloaded])
    expect(await digitalBazaarVerifies(receipt)).toBe(true);
  expect(await digitalBazaarVerifies({ ...downloaded, validFrom: '2020-01-01T00:00:00Z' })).toBe(
    false,
  );
});

it('draws an audit certificate that other tools can read', async () => {
  const { out, pdf } = await signWithCommand(server, saved(simplePdf()));
  await freesign(['certificate', out.replace('.pdf', '.proof.json')]);
  const certificate = out.replace('.pdf', '.audit.pdf');
  expect((await tool('qpdf', ['--check', certificate])).status).toBe(0);
  expect(await textOf(certificate, '-layout')).toMatch(
    new RegExp(
      `${sha256(pdf)}[^]*Test Signer[^]*consented and signed, from 127.0.0.1[^]*Transparency log\\s+Entry +2 of 2`,
    ),
  );
});
