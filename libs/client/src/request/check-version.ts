// age does not say who encrypted, and a recorded hash is only its signer's claim. So a device
// believes a version only for the signatures in it.
import { FreeSignError } from '@freesign/crypto';
import { refuse } from '@freesign/domain';
import type { LinkAnswer, RequestPart } from '@freesign/evidence';
import type { PdfReport } from '@freesign/verifier';
import type { RequestFileWork } from './request-file.ts';
import { wrongPart, type Objection } from './version-error.ts';

/** A fault of this device is nobody else's to answer for. */
const OUR_FAULTS = ['internal_error', 'file_changed'];

/** The parts must be the sender's file, and then one for each signer who is said to have signed. */
export function checkPartList({ version, document_sha256, recipients, status }: LinkAnswer): void {
  const [first, ...appended] = version.parts;
  const signers = recipients.filter(({ state }) => state === 'signed' || status === 'completed');
  const isWhole =
    first?.sha256 === document_sha256 &&
    version.parts.at(-1)?.sha256 === version.sha256 &&
    appended.length === signers.length &&
    signers.every(({ position }) => appended.some((part) => part.position === position));
  if (!isWhole)
    refuse(
      'part_missing',
      "The server's list of this file's parts does not match who has signed. " +
        'Tell the sender, and whoever runs the server.',
      { reason: 'list' },
    );
}

/** The report on a version that holds. Otherwise the error names the first turn that does not. */
export async function checkVersion(
  request: LinkAnswer,
  file: RequestFileWork,
  trustFiles: Uint8Array[],
): Promise<PdfReport> {
  const { parts } = request.version;
  async function judge(count: number): Promise<PdfReport | Objection> {
    try {
      const report = await file.verify(trustFiles, count);
      return objectionTo(report, request, parts.slice(1, count)) ?? report;
    } catch (error) {
      if (!(error instanceof FreeSignError) || OUR_FAULTS.includes(error.code)) throw error;
      return {
        reason: 'It is not a PDF that can be read.',
        detail: error.message,
        params: { reason: 'unreadable' },
      };
    }
  }
  const whole = await judge(parts.length);
  if ('verdict' in whole) return whole;
  for (const [i, { position }] of parts.entries()) {
    const outcome = i + 1 < parts.length ? await judge(i + 1) : whole;
    if ('reason' in outcome) throw wrongPart(request, position, { code: 'part_wrong', ...outcome });
  }
  throw new Error('A version has no parts.');
}

function objectionTo(
  report: PdfReport,
  request: LinkAnswer,
  appended: readonly RequestPart[],
): Objection | undefined {
  const { verdict, headline: detail, request: progress, signatures } = report;
  const findings = report.headline_findings;
  if (verdict === 'invalid')
    return {
      reason: 'A signature in it is broken.',
      detail,
      params: { reason: 'broken', findings },
    };
  if (verdict === 'modified')
    return {
      reason: 'It changes what was not theirs to change.',
      detail,
      params: { reason: 'modified', findings },
    };
  if (progress?.foreign_signatures.length)
    return {
      reason: 'It holds a signature that does not belong to this request.',
      params: { reason: 'foreign' },
    };
  if (appended.length === 0) return undefined;
  const isThisRequest =
    progress?.request_id === request.request_id &&
    progress.total === request.recipients.length &&
    progress.signed === appended.length &&
    (!request.prepared || progress.prepared_sha256 === request.document_sha256);
  if (!isThisRequest || !appended.every(({ position }) => hasSigned(report, request, position)))
    return {
      reason: "It does not hold their signature for this request, under the server's CA.",
      params: { reason: 'unsigned' },
    };
  const afterLast = signatures.findLast(({ kind }) => kind === 'signature')?.later_changes;
  if (afterLast !== 'none' && afterLast !== 'ltv')
    return {
      reason: 'It was changed after they signed.',
      detail,
      params: { reason: 'changed_after', findings },
    };
  return undefined;
}

function hasSigned(report: PdfReport, request: LinkAnswer, position: number | null): boolean {
  const role = report.request?.roles.find((each) => each.position === position);
  const invited = request.recipients.find((each) => each.position === position);
  const signature = report.signatures.find(({ field }) => field === role?.field);
  return (
    role?.state === 'signed' &&
    role.trusted &&
    role.signer_email === invited?.email &&
    signature?.checks.evidence.state === 'ok'
  );
}
