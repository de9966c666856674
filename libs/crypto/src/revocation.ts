import * as pkijs from 'pkijs';
import {
  bitsOf,
  childrenOf,
  contentOf,
  dateOf,
  hasContextTag,
  integerHex,
  octetsOf,
  oidOf,
  rawOf,
  readBer,
  type Asn1,
} from './asn1.ts';
import { equalBytes } from './bytes.ts';
import { algorithmOf, readableCertificates, type Certificate, type Signed } from './certificate.ts';
import { digest } from './hash.ts';
import { HASH_BY_OID, OID } from './oids.ts';
import { isSameName, type Cms } from './read-cms.ts';
import { verifySignature } from './verify-signature.ts';

/** What a source says of a certificate that it covers. Without a date, it is not revoked. */
export interface RevocationStatus {
  revokedAt: Date | undefined;
}

/**
 * A CRL or an OCSP answer. It speaks of a certificate only where it is signed for that
 * certificate's issuer.
 */
export type RevocationSource = (
  certificate: Certificate,
  issuer: Certificate,
) => Promise<RevocationStatus | undefined>;

function signedOf([body, algorithm, signature]: Asn1[]): Signed {
  return {
    toBeSigned: rawOf(body),
    algorithm: algorithmOf(new pkijs.AlgorithmIdentifier({ schema: algorithm })),
    signature: bitsOf(signature),
  };
}

async function isSignedBy(signed: Signed, { spki }: Certificate): Promise<boolean> {
  const { holds } = await verifySignature(spki, signed);
  return holds === true;
}

const serialOf = (node: Asn1 | undefined): string => integerHex(contentOf(node));
const isSequence = ({ idBlock }: Asn1): boolean =>
  idBlock.tagClass === 1 && idBlock.tagNumber === 16;

function readCrl(der: Uint8Array): RevocationSource {
  const parts = childrenOf(readBer(der));
  const [, issuerName, list] = childrenOf(parts[0]).filter(isSequence);
  const revoked = new Map(
    childrenOf(list)
      .map(childrenOf)
      .map(([serial, time]) => [serialOf(serial), dateOf(time)]),
  );
  const signed = signedOf(parts);
  const name = rawOf(issuerName);
  return async (certificate, issuer) => {
    if (!isSameName(name, certificate.issuerDer)) return undefined;
    if (!(await isSignedBy(signed, issuer))) return undefined;
    return { revokedAt: revoked.get(integerHex(certificate.serial)) };
  };
}

function readOcsp(der: Uint8Array): RevocationSource {
  const outer = childrenOf(readBer(der));
  if (!outer[0]) throw new Error('An OCSP answer was expected.');
  // Either a BasicOCSPResponse, or the OCSPResponse that wraps one.
  const parts = isSequence(outer[0])
    ? outer
    : childrenOf(readBer(octetsOf(childrenOf(childrenOf(outer[1])[0])[1])));
  const signed = signedOf(parts);
  const responders = readableCertificates(
    childrenOf(childrenOf(parts[3])[0]).slice(0, 10).map(rawOf),
  );
  const answers = childrenOf(childrenOf(parts[0]).find(isSequence))
    .map(childrenOf)
    .map(([id, status]) => {
      if (!status) throw new Error('A status was expected.');
      const [algorithm, , keyHash, serial] = childrenOf(id);
      const revokedAt = hasContextTag(status, 1) ? dateOf(childrenOf(status)[0]) : undefined;
      return {
        hash: HASH_BY_OID[oidOf(childrenOf(algorithm)[0]) ?? ''],
        keyHash: octetsOf(keyHash),
        serial: serialOf(serial),
        isKnown: !hasContextTag(status, 2),
        revokedAt,
      };
    });
  return async (certificate, issuer) => {
    const key = bitsOf(childrenOf(readBer(issuer.spki))[1]);
    const answer = answers.find(
      ({ hash, keyHash, serial, isKnown }) =>
        isKnown &&
        serial === integerHex(certificate.serial) &&
        hash &&
        equalBytes(keyHash, digest(hash, key)),
    );
    if (!answer) return undefined;
    if (await isSignedBy(signed, issuer)) return answer;
    for (const responder of responders) {
      const isDelegate =
        responder.purposes?.includes(OID.ocspSigning) && (await isSignedBy(responder, issuer));
      if (isDelegate && (await isSignedBy(signed, responder))) return answer;
    }
    return undefined;
  };
}

/** What cannot be read is left out. */
export function readRevocationData({
  crls,
  ocspResponses,
}: {
  crls: readonly Uint8Array[];
  ocspResponses: readonly Uint8Array[];
}): RevocationSource[] {
  const readable =
    (read: (der: Uint8Array) => RevocationSource) =>
    (der: Uint8Array): RevocationSource[] => {
      try {
        return [read(der)];
      } catch {
        return [];
      }
    };
  return [...crls.flatMap(readable(readCrl)), ...ocspResponses.flatMap(readable(readOcsp))];
}

/** Acrobat keeps revocation data in an attribute of its own. */
export function revocationDataOf({ crls, signed, unsigned }: Cms): RevocationSource[] {
  const archived = [signed, unsigned]
    .flatMap((attributes) => attributes.get(OID.adobeRevocationInfo) ?? [])
    .flatMap(childrenOf);
  const list = (tag: number): Uint8Array[] =>
    archived
      .filter((node) => hasContextTag(node, tag))
      .flatMap((node) => childrenOf(childrenOf(node)[0]).map(rawOf));
  return readRevocationData({ crls: [...crls, ...list(0)], ocspResponses: list(1) });
}
