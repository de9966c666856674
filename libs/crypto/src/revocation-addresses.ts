// Where a certificate says that its issuer and its status can be had, and how to ask.
import { bitsOf, childrenOf, oidOf, readBer } from './asn1.ts';
import { toLatin1 } from './bytes.ts';
import { readableCertificates, type Certificate } from './certificate.ts';
import * as der from './der.ts';
import { digest } from './hash.ts';
import { bodyOf, encodingOf, isTagged, membersOf, readTlv, type Tlv } from './tlv.ts';

const CRL_DISTRIBUTION_POINTS = '2.5.29.31';
const AUTHORITY_INFO_ACCESS = '1.3.6.1.5.5.7.1.1';
const OCSP = '1.3.6.1.5.5.7.48.1';
const CA_ISSUERS = '1.3.6.1.5.5.7.48.2';
const SHA1 = '1.3.14.3.2.26';
const URI = 6;

/** The HTTP and HTTPS addresses in a certificate. Whoever made it chose them. */
export interface CertificateAddresses {
  issuers: string[];
  ocsp: string[];
  crls: string[];
}

const idOf = (value: Tlv | undefined): string | undefined => oidOf(readBer(encodingOf(value)));

/** A certificate whose extensions cannot be read has none. */
export function addressesOf({ toBeSigned }: Certificate): CertificateAddresses {
  try {
    const wrapper = membersOf(readTlv(toBeSigned)).find((field) => isTagged(field, 3));
    const extensions = membersOf(membersOf(wrapper)[0]).map(membersOf);
    const entriesOf = (id: string): Tlv[][] =>
      extensions
        .filter(([type]) => idOf(type) === id)
        .flatMap((members) => membersOf(readTlv(bodyOf(members.at(-1)))).map(membersOf));
    const access = (method: string): string[] =>
      entriesOf(AUTHORITY_INFO_ACCESS).flatMap(([type, ...names]) =>
        idOf(type) === method ? webAddresses(names) : [],
      );
    const crls = entriesOf(CRL_DISTRIBUTION_POINTS).flatMap(([point]) =>
      point && isTagged(point, 0) ? webAddresses(membersOf(membersOf(point)[0])) : [],
    );
    return { issuers: access(CA_ISSUERS), ocsp: access(OCSP), crls };
  } catch {
    return { issuers: [], ocsp: [], crls: [] };
  }
}

function webAddresses(names: Tlv[]): string[] {
  return names
    .filter((name) => isTagged(name, URI))
    .map((name) => toLatin1(bodyOf(name)))
    .filter((address) => /^https?:\/\//i.test(address) && URL.canParse(address));
}

/** An OCSPRequest about one certificate. It uses SHA-1, which all responders take. */
export function ocspRequest(certificate: Certificate, issuer: Certificate): Uint8Array {
  const id = der.sequence(
    der.sequence(der.oid(SHA1), der.NULL),
    der.octets(digest('sha1', certificate.issuerDer)),
    der.octets(digest('sha1', bitsOf(childrenOf(readBer(issuer.spki))[1]))),
    der.tagged(0x02, certificate.serial),
  );
  return der.sequence(der.sequence(der.sequence(der.sequence(id))));
}

/** What an issuer's address gives: one certificate, or a CMS of several (RFC 5280, 4.2.2.1). */
export function readIssuerFile(bytes: Uint8Array): Certificate[] {
  const single = readableCertificates([bytes]);
  if (single.length > 0) return single;
  try {
    const [, wrapper] = membersOf(readTlv(bytes));
    const list = membersOf(membersOf(wrapper)[0]).find((member) => isTagged(member, 0));
    return readableCertificates(membersOf(list).map(encodingOf));
  } catch {
    return [];
  }
}
