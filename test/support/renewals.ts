// Document timestamps and validation data at any time, from the tests' own authorities.
import { createHash } from 'node:crypto';
import { OID, signCms } from '@freesign/crypto';
import {
  bytesSource,
  embedCms,
  PdfFile,
  prepareDocumentTimestamp,
  validationRevision,
} from '@freesign/pdf';
import * as der from '../../libs/crypto/src/der.ts';

const HASH_OIDS = { sha1: '1.3.14.3.2.26', sha256: '2.16.840.1.101.3.4.2.1' };

async function tokenOver(bytes, { by, at, hash = 'sha256' }) {
  const digest = createHash(hash).update(bytes).digest();
  const imprint = der.sequence(der.sequence(der.oid(HASH_OIDS[hash])), der.octets(digest));
  const info = der.sequence(
    der.integer(1),
    der.oid(OID.anyPolicy),
    imprint,
    der.integer(at.getTime()),
    der.generalizedTime(at),
  );
  return (await signCms({ type: OID.tstInfo, encapsulated: info }, by)).encode();
}

/** Appends a document timestamp for each `{by, at, hash}`. */
export async function withStamps(pdf, ...stamps) {
  for (const stamp of stamps) {
    const prepared = await prepareDocumentTimestamp(await PdfFile.open(bytesSource(pdf)));
    const { bytes, gap } = prepared;
    const covered = Buffer.concat([pdf, bytes.subarray(0, gap[0]), bytes.subarray(gap[1])]);
    pdf = Buffer.concat([pdf, embedCms(prepared, await tokenOver(covered, stamp))]);
  }
  return pdf;
}

export async function withValidationData(pdf, { certificates = [], crls = [] }) {
  const file = await PdfFile.open(bytesSource(pdf));
  return Buffer.concat([pdf, await validationRevision(file, certificates, crls)]);
}
