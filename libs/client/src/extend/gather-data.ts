import { fromBase64, sha256Hex } from '@freesign/crypto';
import type { ValidationDataAnswer } from '@freesign/evidence';
import {
  followedBy,
  PdfFile,
  readValidationData,
  validationRevision,
  type ValidationData,
} from '@freesign/pdf';
import { validationLinksOf, type ValidationLink, type VerifyOptions } from '@freesign/verifier';
import { IssuerQuestions, type AskIssuer } from './ask-issuers.ts';

/** Something that a signature needs for the archive level, and that could not be had. */
export interface MissingData {
  /** The field of the signature or timestamp that needs it. */
  field: string;
  /** The issuer's certificate, or revocation data from that issuer. */
  what: 'issuer' | 'revocation';
  /** The certificate's name, and its issuer's. */
  certificate: string;
  issuer: string;
  /** Issuers stop answering for a certificate that has expired. */
  hasExpired: boolean;
}

/** Each round can find one more issuer up a chain. */
const MAX_ROUNDS = 6;

/**
 * The revision that adds to a file's /DSS what it lacks, and what is missing even so. All that the
 * server offers goes in, since it covers the timestamp that is yet to come.
 */
export async function gatherValidationData(
  file: PdfFile,
  offered: ValidationDataAnswer,
  options: VerifyOptions & { askIssuer?: AskIssuer },
): Promise<{ revision: Uint8Array; missing: MissingData[] }> {
  const stored = await readValidationData(file);
  const linksIn = await validationLinksOf(file, options);
  const questions = options.askIssuer && new IssuerQuestions(options.askIssuer);
  const data: ValidationData = {
    certificates: offered.certificates_base64.map(fromBase64),
    crls: offered.crls_base64.map(fromBase64),
    ocspResponses: [],
  };
  const linksWithData = async (): Promise<ValidationLink[]> => {
    const source = followedBy(file.source, await revisionAdding(file, stored, data));
    return linksIn(await PdfFile.open(source, options.password));
  };

  let links = await linksWithData();
  for (let round = 0; questions && round < MAX_ROUNDS; round++) {
    if (!(await questions.addAnswers(links, data))) break;
    links = await linksWithData();
  }
  // An issuer may be known only from the user's roots, or from a trusted list.
  data.certificates.push(...links.flatMap(({ issuer }) => issuer?.der ?? []));
  return { revision: await revisionAdding(file, stored, data), missing: missingOf(links) };
}

async function revisionAdding(
  file: PdfFile,
  stored: ValidationData,
  data: ValidationData,
): Promise<Uint8Array> {
  const newOnes = (kind: keyof ValidationData): Uint8Array[] => {
    const byDigest = new Map(data[kind].map((der) => [sha256Hex(der), der]));
    for (const der of stored[kind]) byDigest.delete(sha256Hex(der));
    return [...byDigest.values()];
  };
  const added = [newOnes('certificates'), newOnes('crls'), newOnes('ocspResponses')] as const;
  if (added.flat().length === 0) return new Uint8Array();
  return validationRevision(file, ...added);
}

function missingOf(links: readonly ValidationLink[]): MissingData[] {
  const now = new Date();
  return links
    .filter(({ isCovered }) => !isCovered)
    .map(({ field, certificate, issuer }) => ({
      field,
      what: issuer ? 'revocation' : 'issuer',
      certificate: certificate.name,
      issuer: certificate.issuerName,
      hasExpired: certificate.notAfter < now,
    }));
}
