import {
  bitsOf,
  childrenOf,
  contentOf,
  dateOf,
  hasContextTag,
  integerHex,
  octetsOf,
  oidOf,
  readBer,
  type Asn1,
} from './asn1.ts';
import { equalBytes } from './bytes.ts';
import { readableCertificates, type Certificate } from './certificate.ts';
import { digest, type HashName } from './hash.ts';
import { HASH_BY_OID, OID } from './oids.ts';
import {
  isSignedBy,
  signatureCheckOf,
  type RevocationSource,
  type RevocationStatus,
} from './revocation-source.ts';
import { bodyOf, encodingOf, membersOf, readTlv, TAG } from './tlv.ts';

/** What a responder says of one certificate. */
interface Answer {
  hash: HashName | undefined;
  keyHash: Uint8Array;
  serial: string;
  isKnown: boolean;
  status: RevocationStatus;
}

const MAX_RESPONDERS = 10;

/** Either a BasicOCSPResponse, or the OCSPResponse that wraps one. */
export function readOcsp(der: Uint8Array): RevocationSource {
  const outer = membersOf(readTlv(der));
  const parts =
    outer[0]?.tag === TAG.sequence
      ? outer
      : membersOf(readTlv(bodyOf(membersOf(membersOf(outer[1])[0])[1])));
  const isAnsweredBy = signatureCheckOf(parts);
  const list = membersOf(parts[0]).find(({ tag }) => tag === TAG.sequence);
  const answers = childrenOf(readBer(encodingOf(list))).map(readAnswer);
  const responders = membersOf(membersOf(parts[3])[0]).slice(0, MAX_RESPONDERS).map(encodingOf);

  return async (certificate, issuer) => {
    const answer = answers.find((each) => each.isKnown && isAbout(each, certificate, issuer));
    if (!answer) return undefined;
    if (await isAnsweredBy(issuer)) return answer.status;
    for (const responder of readableCertificates(responders)) {
      const isDelegate =
        responder.purposes?.includes(OID.ocspSigning) && (await isSignedBy(responder, issuer));
      if (isDelegate && (await isAnsweredBy(responder))) return { ...answer.status, responder };
    }
    return undefined;
  };
}

function readAnswer(node: Asn1): Answer {
  const [id, status, thisUpdate, ...rest] = childrenOf(node);
  if (!status) throw new Error('A status was expected.');
  const [algorithm, , keyHash, serial] = childrenOf(id);
  const nextUpdate = rest.find((member) => hasContextTag(member, 0));
  return {
    hash: HASH_BY_OID[oidOf(childrenOf(algorithm)[0]) ?? ''],
    keyHash: octetsOf(keyHash),
    serial: integerHex(contentOf(serial)),
    isKnown: !hasContextTag(status, 2),
    status: {
      revokedAt: hasContextTag(status, 1) ? dateOf(childrenOf(status)[0]) : undefined,
      thisUpdate: dateOf(thisUpdate),
      nextUpdate: nextUpdate && dateOf(childrenOf(nextUpdate)[0]),
    },
  };
}

function isAbout(
  { hash, keyHash, serial }: Answer,
  certificate: Certificate,
  issuer: Certificate,
): boolean {
  if (!hash || serial !== integerHex(certificate.serial)) return false;
  return equalBytes(keyHash, digest(hash, bitsOf(childrenOf(readBer(issuer.spki))[1])));
}
