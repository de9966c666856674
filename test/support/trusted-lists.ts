// Made-up trusted lists. They are written in canonical form, so signing them needs none of our XML.
import { createHash, sign } from 'node:crypto';
import { newAuthority, year } from './forgery.ts';
import { newKeyPair } from './keys.ts';
import { issueCertificate } from '@freesign/crypto';
import { startService } from './stand-ins.ts';

export const DS = 'http://www.w3.org/2000/09/xmldsig#';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
export const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
const ETSI = 'http://uri.etsi.org/TrstSvc';
const END = '</TrustServiceStatusList>';
const base64 = (bytes) => Buffer.from(bytes).toString('base64');
const at = (path, text) =>
  path.split('/').reduceRight((inner, name) => `<${name}>${inner}</${name}>`, text);
const method = (name, uri, inner = '') => `<${name} Algorithm="${uri}">${inner}</${name}>`;
const identity = (der) => at('ServiceDigitalIdentity/DigitalId/X509Certificate', base64(der));

export async function newListSigner({ privateKey, publicKey } = newKeyPair(), lastYear = 2100) {
  const spki = publicKey.export({ type: 'spki', format: 'der' });
  const { der } = await issueCertificate(
    {
      purpose: 'document',
      subject: { commonName: 'Lists' },
      spki,
      notBefore: year(2000),
      notAfter: year(lastYear),
    },
    (await newAuthority()).issuer,
  );
  return { privateKey, der, digest: createHash('sha256').update(der).digest('hex') };
}

export const period = (status, since, more = '', type = 'CA/QC') =>
  at('ServiceTypeIdentifier', `${ETSI}/Svctype/${type}`) +
  at('ServiceStatus', `${ETSI}/TrustedList/Svcstatus/${status}`) +
  at('StatusStartingTime', since) +
  more;

export const service = (name, der, present = period('granted', '2001-01-01T00:00:00Z'), ...past) =>
  at(
    'TSPService',
    at('ServiceInformation', at('ServiceName/Name', name) + identity(der) + present) +
      past.map((each) => at('ServiceHistory/ServiceHistoryInstance', each)).join(''),
  );

const typeOf = (country) =>
  at('TSLType', `${ETSI}/TrustedList/TSLType/EU${country === 'EU' ? 'listofthelists' : 'generic'}`);

export const pointer = (country, url, signer) =>
  at(
    'OtherTSLPointer',
    at('ServiceDigitalIdentities', identity(signer.der)) +
      at('TSLLocation', url) +
      at(
        'AdditionalInformation/OtherInformation',
        typeOf(country) + at('SchemeTerritory', country),
      ),
  );

export function listXml(country, options = {}) {
  const { sequence = 1, version = 6, next = '2099-01-01T00:00:00Z' } = options;
  const { services = [], pointers = [], uris = [] } = options;
  const scheme = [
    at('TSLVersionIdentifier', version),
    at('TSLSequenceNumber', sequence),
    typeOf(country),
    at('SchemeInformationURI', uris.map((uri) => at('URI', uri)).join('')),
    at('SchemeTerritory', country),
    at('PointersToOtherTSL', pointers.join('')),
    at('ListIssueDateTime', '2020-01-01T00:00:00Z'),
    at('NextUpdate', next ? at('dateTime', next) : ''),
  ];
  const provider =
    at('TSPInformation/TSPName/Name', 'Example Trust') + at('TSPServices', services.join(''));
  return (
    '<TrustServiceStatusList xmlns="http://uri.etsi.org/02231/v2#" Id="list">' +
    at('SchemeInformation', scheme.join('')) +
    at('TrustServiceProviderList/TrustServiceProvider', provider) +
    END
  );
}

/** `covered` is the canonical text of what `uri` names. */
export function signedList(xml, { privateKey, der }, options = {}) {
  const { uri = '', covered = xml, form = EXCLUSIVE, transform = form, inner = '' } = options;
  const { algorithm = `${MORE}ecdsa-sha256`, hash = 'sha256', key = {} } = options;
  const transforms =
    method('Transform', `${DS}enveloped-signature`) + method('Transform', transform, inner);
  const signedInfo =
    `<SignedInfo xmlns="${DS}">${method('CanonicalizationMethod', form)}` +
    `${method('SignatureMethod', algorithm)}<Reference URI="${uri}">` +
    at('Transforms', transforms) +
    method('DigestMethod', 'http://www.w3.org/2001/04/xmlenc#sha256') +
    at('DigestValue', createHash('sha256').update(covered).digest('base64')) +
    '</Reference></SignedInfo>';
  const value = sign(hash, Buffer.from(signedInfo), {
    key: privateKey,
    dsaEncoding: 'ieee-p1363',
    ...key,
  });
  const signature =
    `<Signature xmlns="${DS}">${signedInfo}${at('SignatureValue', base64(value))}` +
    `${at('KeyInfo/X509Data/X509Certificate', base64(der))}</Signature>`;
  return xml.replace(END, signature + END);
}

/** A list of lists and the lists of two countries, on loopback. `files` is what it serves. */
export async function startEurope() {
  const files = {};
  const { url, calls } = await startService((path) => files[path] ?? 404);
  const [commission, country] = [await newListSigner(), await newListSigner()];
  const ca = await newAuthority('Citizen CA');
  const national = (code, options = {}, signer = country) =>
    signedList(
      listXml(code, { services: [service('Citizen CA', ca.root.der)], ...options }),
      signer,
    );
  const index = ({
    signer = commission,
    names = signer,
    countries = ['BE', 'FR'],
    ...options
  } = {}) => {
    const pointers = [
      pointer('EU', `${url}/lotl.xml`, names),
      ...countries.map((code) => pointer(code, `${url}/${code}.xml`, country)),
    ];
    return signedList(listXml('EU', { pointers, ...options }), signer);
  };
  Object.assign(files, {
    '/lotl.xml': index(),
    '/BE.xml': national('BE'),
    '/FR.xml': national('FR'),
  });
  const source = { url: `${url}/lotl.xml`, signers: [commission.digest] };
  const settings = { TRUSTED_LISTS_URL: source.url, TRUSTED_LISTS_SIGNERS: commission.digest };
  return { url, calls, files, ca, commission, national, index, source, settings };
}
