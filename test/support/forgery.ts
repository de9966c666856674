// A CA of the tests' own, for signatures that our server would never make.
import { createHash } from 'node:crypto';
import {
  cmsAttribute,
  issueCertificate,
  issueRoot,
  issueTimestamp,
  OID,
  readCertificate,
  signCms,
} from '@freesign/crypto';
import { freshSigner } from '../../apps/api/src/platform/keys/local-signer.ts';
import { latin1, updated } from './pdfs.ts';

export const year = (number) => new Date(Date.UTC(number, 0));
const sha256 = (bytes) => createHash('sha256').update(bytes).digest();

export async function newAuthority(commonName = 'Test CA') {
  const signer = freshSigner();
  const root = readCertificate(await issueRoot({ commonName }, signer, year(2000), year(2100)));
  return authorityOf(signer, root, [root.der], root);
}

function authorityOf(signer, certificate, chain, root) {
  const issuer = { signer, subjectDer: certificate.subjectDer, keyId: certificate.keyId };
  const issue = async (subject, { purpose = 'document', notAfter = year(2100) } = {}) => {
    const key = freshSigner();
    const issued = await issueCertificate(
      { purpose, subject, spki: key.spki, notBefore: year(2000), notAfter },
      issuer,
    );
    return {
      signer: key,
      certificate: issued,
      chain,
      asAuthority: () =>
        authorityOf(key, readCertificate(issued.der), [issued.der, ...chain], root),
    };
  };
  return { root, issuer, issue };
}

/** Puts a new CMS into the last signature's gap, over the bytes as they are now. */
export async function resealed(pdf, credential, { signed = [], unsigned = [], stamp } = {}) {
  const [, start, end, rest] = [
    ...pdf.toString('latin1').matchAll(/\/ByteRange ?\[0 (\d+) (\d+) (\d+)/g),
  ]
    .at(-1)
    .map(Number);
  const draft = await signCms(
    {
      detachedSha256: sha256(
        Buffer.concat([pdf.subarray(0, start), pdf.subarray(end, end + rest)]),
      ),
    },
    credential,
    signed,
  );
  const token =
    stamp &&
    cmsAttribute(
      OID.signatureTimestamp,
      await issueTimestamp(sha256(stamp.over ?? draft.signature), stamp.at, stamp.by),
    );
  const copy = Buffer.from(pdf);
  copy.write(
    Buffer.from(draft.encode([...unsigned, ...(token ? [token] : [])]))
      .toString('hex')
      .padEnd(pdf.indexOf('>', start) - start - 1, '0'),
    start + 1,
    'latin1',
  );
  return copy;
}

/** Signs field 7 of `formPdf()`, or the object `field`, with a signature in the object `signature`. */
export function signedForm(
  pdf,
  credential,
  { entries = '', range = (numbers) => numbers, field = 7, signature = 20, ...options } = {},
) {
  const empty = new RegExp(`\\n${field} 0 obj\\n(.*) >>`).exec(pdf.toString('latin1'))[1];
  const room = `/ByteRange [0 ${'9'.repeat(30)}] /Contents <${'0'.repeat(8000)}>`;
  const text = updated(pdf, {
    [field]: `${empty} /V ${signature} 0 R >>`,
    [signature]: `<< /Type /Sig /SubFilter /ETSI.CAdES.detached /M (D:20200101000000Z) ${room} ${entries} >>`,
  }).toString('latin1');
  const start = text.indexOf('<0000');
  const numbers = range([start, start + 8002, text.length - start - 8002]);
  return resealed(
    latin1(text.replace('9'.repeat(30), numbers.join(' ').padEnd(30))),
    credential,
    options,
  );
}
