// The one shape of XML signature that ETSI TS 119 612 gives a list: enveloped in the root, and over
// all of the root. Whatever else XML signatures allow could leave a part unsigned, and is refused.
import {
  digest,
  equalBytes,
  readableCertificates,
  sha256Hex,
  verifySignature,
  type Certificate,
} from '@freesign/crypto';
import { refused } from '../refusal.ts';
import { canonicalFormOf, hashOf, isCanonicalization, signatureAlgorithmOf } from './algorithms.ts';
import { canonicalize } from './canonical.ts';
import {
  attributeOf,
  bytesOf,
  descendants,
  select,
  type XmlDocument,
  type XmlElement,
} from './tree.ts';

/**
 * Who may have signed: these certificates, or those with these SHA-256 digests. `itself` takes the
 * certificate in the signature, which shows only that the list is whole.
 */
export type Signers = { certificates: Uint8Array[] } | { digests: readonly string[] } | 'itself';

const DS = 'http://www.w3.org/2000/09/xmldsig#';
const MAX_REFERENCES = 4;
const MAX_CERTIFICATES = 8;
const MAX_CERTIFICATE_BYTES = 2 ** 15;
const PARTLY_SIGNED = 'has a signature that covers only a part of it.';

function only(parent: XmlElement, name: string): XmlElement {
  const [element, ...others] = select(parent, DS, name);
  if (!element || others.length > 0) throw refused(`has a signature without exactly one ${name}.`);
  return element;
}

function signatureOf({ root }: XmlDocument): XmlElement {
  const [signature, ...others] = descendants(
    root,
    ({ uri, local }) => uri === DS && local === 'Signature',
  );
  if (!signature) throw refused('is not signed.');
  if (others.length > 0) throw refused('has more than one signature.');
  if (signature.parent !== root) throw refused(PARTLY_SIGNED);
  return signature;
}

function candidatesFor(signature: XmlElement, signers: Signers): Uint8Array[] {
  if (signers !== 'itself' && 'certificates' in signers) return signers.certificates;
  const included = select(signature, DS, 'KeyInfo/X509Data/X509Certificate')
    .slice(0, MAX_CERTIFICATES)
    .map(bytesOf)
    .filter(({ length }) => length <= MAX_CERTIFICATE_BYTES);
  if (signers === 'itself') return included;
  return included.filter((der) => signers.digests.includes(sha256Hex(der)));
}

async function checkValue(signature: XmlElement, signers: Signers): Promise<Certificate> {
  const signedInfo = only(signature, 'SignedInfo');
  const signed = {
    algorithm: signatureAlgorithmOf(only(signedInfo, 'SignatureMethod')),
    toBeSigned: canonicalize(
      signedInfo,
      canonicalFormOf(only(signedInfo, 'CanonicalizationMethod')),
    ),
    signature: bytesOf(only(signature, 'SignatureValue')),
  };
  // A key may have been certified again, so its longest-lived certificate comes first.
  const candidates = readableCertificates(candidatesFor(signature, signers)).sort(
    (a, b) => b.notAfter.getTime() - a.notAfter.getTime(),
  );
  for (const candidate of candidates) {
    const { holds, isWeak, algorithm } = await verifySignature(candidate.spki, signed);
    if (holds && isWeak) throw refused(`is signed with a weak key: ${algorithm}.`);
    if (holds) return candidate;
  }
  if (signers === 'itself') throw refused('has a signature that does not hold.');
  throw refused('is not signed by a key that may sign it.', 'unknown_list_signer');
}

/** The document, or the one element that has the Id. Nothing outside the file is ever fetched. */
function targetOf(reference: XmlElement, xml: XmlDocument): XmlDocument | XmlElement {
  const uri = attributeOf(reference, 'URI');
  if (uri === '') return xml;
  const [target, ...others] = descendants(xml.root, (element) => {
    const id = attributeOf(element, 'Id');
    return id !== undefined && `#${id}` === uri;
  });
  if (target && others.length === 0) return target;
  throw refused('has a signature over something that is not in it exactly once.');
}

/** Checks one digest, and tells whether it is over the whole list. */
function checkReference(reference: XmlElement, xml: XmlDocument, signature: XmlElement): boolean {
  const target = targetOf(reference, xml);
  const transforms = select(reference, DS, 'Transforms/Transform');
  const isEnveloped = attributeOf(transforms[0], 'Algorithm') === `${DS}enveloped-signature`;
  const rest = transforms.slice(isEnveloped ? 1 : 0);
  // XPath and XSLT choose what is signed.
  if (rest.length > 1 || !rest.every(isCanonicalization))
    throw refused('has a signature with a transform that could leave a part of it unsigned.');

  const form = { ...canonicalFormOf(rest[0]), without: isEnveloped ? signature : undefined };
  const hash = hashOf(only(reference, 'DigestMethod'));
  const expected = bytesOf(only(reference, 'DigestValue'));
  if (!equalBytes(digest(hash, canonicalize(target, form)), expected))
    throw refused('was changed after it was signed.');
  return target === xml || target === xml.root;
}

/** The signer who signed all of the document but the signature itself. Throws where none did. */
export async function checkSignature(xml: XmlDocument, signers: Signers): Promise<Certificate> {
  const signature = signatureOf(xml);
  const signer = await checkValue(signature, signers);
  const references = select(signature, DS, 'SignedInfo/Reference');
  if (references.length > MAX_REFERENCES)
    throw refused(`has a signature with more than ${MAX_REFERENCES} references.`);
  const areWhole = references.map((reference) => checkReference(reference, xml, signature));
  if (!areWhole.includes(true)) throw refused(PARTLY_SIGNED);
  return signer;
}
