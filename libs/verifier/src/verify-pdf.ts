import { FreeSignError } from '@freesign/crypto';
import type { Bundle } from '@freesign/evidence';
import { readFields, readSignatures, type ByteSource, type PassOptions } from '@freesign/pdf';
import { looseReceipts } from './check-receipt.ts';
import { sentenceOf } from './findings/catalogue.ts';
import { proofUntilOfFile } from './lasting/proof-until.ts';
import { renewedFrom, withRenewals } from './lasting/renewals.ts';
import { stepsAfter } from './later-changes.ts';
import { lazyLists } from './lists/list-index.ts';
import { proofOf, withBundledOts } from './proof.ts';
import { removedSignatures } from './removed-signatures.ts';
import type { PdfReport, Trust } from './report.ts';
import { withRequest } from './request/conclusion.ts';
import { judgeSteps } from './request/own-fields.ts';
import { plansOf } from './request/plans.ts';
import { progressOf } from './request/progress.ts';
import { reportOn } from './signature-report.ts';
import { SignedFile } from './signed-file.ts';
import { conclusionOf } from './verdict.ts';
import { examine, type Examined } from './verify-signature.ts';

/** What the user trusts, the PDF's password, and a proof bundle to hold against the file. */
export interface VerifyOptions extends Trust, Omit<PassOptions, 'copyTo'> {
  password?: string;
  bundle?: Bundle;
  /** The time at which certificates and timestamps are judged. By default, the present. */
  now?: Date;
}

const MAX_SIGNATURES = 500;

/**
 * One verdict on any vendor's signed PDF. It fetches nothing, and throws a FreeSignError for a file
 * that it cannot open.
 *
 * @example
 * const roots = readCertificateFile(pem);
 * const { verdict, headline } = await verifyPdf(blobSource(file), { roots });
 */
export async function verifyPdf(
  source: ByteSource,
  options: VerifyOptions = {},
): Promise<PdfReport> {
  const now = options.now ?? new Date();
  // Every comparison with an invalid date is false, and so nothing would ever expire.
  if (!(now instanceof Date) || Number.isNaN(now.getTime()))
    throw new FreeSignError('invalid_time', 'The option `now` must be a valid Date.');
  const file = await SignedFile.open(source, options.password, options);
  const examined = await withRenewals(await examineAll(file, { ...options, now }));
  const ranges = examined.flatMap(({ range }) => range ?? []);
  const { plans, hasUnreadableRecord } = await plansOf(file, examined);
  const { steps, breaches } = await judgeSteps(plans, examined, await stepsAfter(file, ranges));
  const judged = await Promise.all(
    examined.map(async (each, i) => {
      const neighbours = { before: examined.slice(0, i), after: examined.slice(i + 1) };
      return { examined: each, report: await reportOn(file, each, neighbours, steps) };
    }),
  );
  const signatures = judged.map(({ report }) => report);
  const judgedReceipts = examined.map(({ receipt }) => receipt.name);
  const statements = await looseReceipts(file.pdf, judgedReceipts, options);
  const sha256 = await file.sha256UpTo(file.size);
  const proof = await proofOf(file, examined, options.bundle, options);
  const requests = { progress: progressOf(plans, judged), breaches, hasUnreadableRecord };
  const removed = await removedSignatures(file, examined);
  const conclusion = conclusionOf(signatures, proof, steps, removed);
  const { verdict, headline, request } = withRequest(conclusion, requests, signatures);
  return {
    version: 1,
    verdict,
    headline: headline.map(sentenceOf).join(' '),
    headline_findings: headline,
    sha256,
    renewed_from: verdict === 'valid' ? await renewedFrom(file, examined, steps) : [],
    proof_until: verdict === 'valid' ? proofUntilOfFile(signatures) : null,
    signatures,
    removed_signatures: removed,
    request,
    proof,
    statements: statements.map(sentenceOf),
    statement_findings: statements,
  };
}

async function examineAll(file: SignedFile, options: VerifyOptions): Promise<Examined[]> {
  const listed = await readSignatures(file.pdf, await readFields(file.pdf));
  if (listed.length > MAX_SIGNATURES)
    throw new FreeSignError(
      'pdf_limit_exceeded',
      `This PDF is past a limit: it may have ${MAX_SIGNATURES} signatures.`,
      { params: { detail: `it may have ${MAX_SIGNATURES} signatures` } },
    );

  const lists = lazyLists(options.trustedLists);
  const examined: Examined[] = [];
  for (const signature of listed) {
    const own = await examine(file, signature, options, lists);
    examined.push(await withBundledOts(own, options.bundle, options));
  }
  return examined;
}
