// What a file must hold for its signatures to be judged offline, certificate by certificate.
import { isSameName, type Certificate } from '@freesign/crypto';
import { readFields, readSignatures, type PdfFile } from '@freesign/pdf';
import { pathOf, pathsFrom } from './certificate-path.ts';
import { revocationOf } from './check-revocation.ts';
import { checkIssuer } from './lists/check-issuer.ts';
import { lazyLists } from './lists/list-index.ts';
import type { Trust } from './report.ts';
import { SignedFile } from './signed-file.ts';
import { examine, type Examined } from './verify-signature.ts';

/** A certificate that a signature or its timestamp rests on, and that someone else issued. */
export interface ValidationLink {
  /** The signature's field. */
  field: string;
  certificate: Certificate;
  /** Undefined where neither the file nor the trusted roots have it. */
  issuer: Certificate | undefined;
  /** Whether the file has revocation data about it, however old. */
  isCovered: boolean;
}

/**
 * Gives a function that lists the links of every signature in a file, in the order of signing.
 * It takes the file as it would be with more validation data, and reads no signed bytes again.
 */
export async function validationLinksOf(
  pdf: PdfFile,
  trust: Trust,
): Promise<(withData: PdfFile) => Promise<ValidationLink[]>> {
  const file = await SignedFile.of(pdf);
  const lists = lazyLists(trust.trustedLists);
  const examined: Examined[] = [];
  for (const signature of await readSignatures(pdf, await readFields(pdf)))
    examined.push(await examine(file, signature, trust, lists));

  return async (withData) => {
    const stored = await SignedFile.of(withData);
    const links: ValidationLink[] = [];
    for (const each of examined) links.push(...(await linksOf(each, stored)));
    return links;
  };
}

async function linksOf(
  { signature, cms, timestamp, material: own }: Examined,
  stored: SignedFile,
): Promise<ValidationLink[]> {
  const ofAuthority = timestamp.chain?.path?.certificates ?? [];
  const material = {
    ...own,
    certificates: [...own.certificates, ...ofAuthority, ...stored.certificates],
    revocationData: [...own.revocationData, ...stored.revocationData],
  };
  const time = { proven: timestamp.time, claimed: signature.claimedTime };
  const links: ValidationLink[] = [];
  for (const leaf of [cms.token ? undefined : cms.certificate, ofAuthority[0]]) {
    if (!leaf) continue;
    const chain = await checkIssuer(leaf, material, time, leaf === ofAuthority[0]);
    const { certificates, top } = chain.path ?? pathOf(leaf);
    for (const [i, certificate] of certificates.entries()) {
      const issuer = certificates[i + 1];
      if (!issuer && (chain.isAnchored || isSameName(top.subjectDer, top.issuerDer))) continue;
      const pair = issuer && { certificates: [certificate, issuer], top: issuer };
      const isCovered = !!pair && (await revocationOf(pair, material.revocationData)).isCovered;
      links.push({ field: signature.field.name, certificate, issuer, isCovered });
    }
  }
  return links;
}

/** Whether one certificate is signed with another's key, and names it as its issuer. */
export async function isIssuedBy(certificate: Certificate, issuer: Certificate): Promise<boolean> {
  const [path] = await pathsFrom(certificate, [], [issuer]);
  return path?.certificates.length === 2;
}
