import { FreeSignError, toHex } from '@freesign/crypto';
import type { Bundle } from '@freesign/evidence';
import { readFields, readSignatures, type ByteSource, type PassOptions } from '@freesign/pdf';
import { looseReceipts } from './check-receipt.ts';
import { stepsAfter } from './later-changes.ts';
import { proofOf, withBundledOts } from './proof.ts';
import type { PdfReport, Trust } from './report.ts';
import { SignedFile } from './signed-file.ts';
import { conclusionOf } from './verdict.ts';
import { examine, reportOn, type Examined } from './verify-signature.ts';

export interface VerifyOptions extends Trust, Omit<PassOptions, 'copyTo'> {
  password?: string;
  bundle?: Bundle;
}

const MAX_SIGNATURES = 500;

/**
 * One verdict on any vendor's signed PDF. It fetches nothing, and throws a FreeSignError for a file that it cannot open.
 *
 * @example const { verdict, headline } = await verifyPdf(blobSource(file), { roots: readCertificateFile(pem) });
 */
export async function verifyPdf(
  source: ByteSource,
  options: VerifyOptions = {},
): Promise<PdfReport> {
  const file = await SignedFile.open(source, options.password, options);
  const listed = await readSignatures(file.pdf, await readFields(file.pdf));
  if (listed.length > MAX_SIGNATURES)
    throw new FreeSignError(
      'pdf_limit_exceeded',
      `This PDF is past a limit: it may have ${MAX_SIGNATURES} signatures.`,
    );

  const examined: Examined[] = [];
  for (const signature of listed)
    examined.push(
      await withBundledOts(await examine(file, signature, options), options.bundle, options),
    );
  const steps = await stepsAfter(
    file,
    examined.flatMap(({ range }) => range?.end ?? []),
  );
  const signatures = await Promise.all(examined.map((_, i) => reportOn(file, examined, i, steps)));
  const statements = await looseReceipts(
    file.pdf,
    examined.map(({ receipt }) => receipt.name),
    options,
  );
  const sha256 = toHex((await file.hasher.upTo('sha256', file.size)).digest());
  const proof = await proofOf(file, examined, options.bundle, options);
  return { version: 1, ...conclusionOf(signatures, proof), sha256, signatures, proof, statements };
}
