import { FreeSignError, type NoteKey } from '@freesign/crypto';
import {
  fileSource,
  readBlockHeader,
  readBundle,
  verifyPdf,
  type PdfReport,
  type VerifyOptions,
} from '@freesign/verifier';
import { openInput, readEach } from './files.ts';
import { print, printJson, progress } from './terminal.ts';
import { verifySeveral, type Judgement } from './verify-several.ts';
import { linesOf, standingOf } from './verify-text.ts';
import { issuerHint, readNamedTrust, trustOf, type CommandTrust } from './verify-trust.ts';
import { readWitnessFlags } from './witness-flag.ts';

export interface VerifyFlags {
  json?: boolean;
  trust?: string[];
  blockHeader?: string[];
  bundle?: string;
  witness?: string[];
  password?: string;
  finished?: boolean;
  list?: boolean;
}

/** Prints the report on each PDF, and sets the exit status by the verdicts. */
export async function verify(paths: [string, ...string[]], flags: VerifyFlags): Promise<void> {
  process.exitCode = 2;
  try {
    if (flags.bundle && paths.length > 1) {
      throw new FreeSignError(
        'bundle_with_several_files',
        'A proof bundle belongs to one PDF. Name only that file, or leave out --bundle.',
      );
    }
    const required = readWitnessFlags(flags.witness);
    const trust = trustOf(await readEach(flags.trust, readNamedTrust));
    const [bundle] = await readEach(flags.bundle ? [flags.bundle] : [], readBundle);
    const blockHeaders = await readEach(flags.blockHeader, readBlockHeader);
    const witnesses = [...(trust.witnesses ?? []), ...required.map(({ vkey }) => vkey)];
    const options = { ...trust, witnesses, bundle, blockHeaders, password: flags.password };
    const judge = async (path: string): Promise<Judgement> =>
      judgementOf(await reportOn(path, options), trust, required, flags);

    if (paths.length > 1 || flags.list) {
      process.exitCode = await verifySeveral(paths, judge, flags);
      return;
    }
    const { report, status, standing } = await judge(paths[0]);
    if (flags.json) printJson(report);
    else
      print(
        ...shortfallLines(standing, lackingWitnesses(report, required), flags),
        ...linesOf(report),
        ...issuerHint([report], flags),
      );
    process.exitCode = status;
  } catch (error) {
    if (flags.json && error instanceof FreeSignError)
      printJson({ error: error.code, message: error.message });
    throw error;
  }
}

const EXIT_STATUSES = { valid: 0, modified: 1, invalid: 1, unsigned: 2, unsupported: 2 };

function judgementOf(
  report: PdfReport,
  trust: CommandTrust,
  required: readonly NoteKey[],
  flags: VerifyFlags,
): Judgement {
  if (report.verdict === 'valid') {
    if (isOutsideTrust(report, trust)) return { report, status: 1, standing: 'untrusted' };
    if (lackingWitnesses(report, required).length > 0)
      return { report, status: 1, standing: 'unwitnessed' };
    if (flags.finished && !report.request?.finished)
      return { report, status: 1, standing: 'unfinished' };
  }
  return { report, status: EXIT_STATUSES[report.verdict], standing: standingOf(report) };
}

/** The names of those from --witness whose cosignature the bundle does not have. */
function lackingWitnesses({ proof }: PdfReport, required: readonly NoteKey[]): string[] {
  const cosigners = (proof?.cosignatures ?? []).map(({ key }) => key);
  return required.filter(({ vkey }) => !cosigners.includes(vkey)).map(({ name }) => name);
}

/** The first line must not say "valid" where the exit status says otherwise. */
function shortfallLines(standing: string, lacking: string[], { bundle }: VerifyFlags): string[] {
  if (standing !== 'unwitnessed') return [];
  const names = `“${lacking.join('”, “')}”`;
  const cause = bundle
    ? `The proof bundle has no cosignature of ${names} that counts. ` +
      'A newer bundle, as `freesign extend` writes one, may have it.'
    : `A cosignature of ${names} would be in the proof bundle. Name that with --bundle.`;
  return [`UNWITNESSED: ${cause}`, ''];
}

/** Whether the file falls short of what the user named with --trust. */
function isOutsideTrust(
  { signatures, proof }: PdfReport,
  { namesIssuers, keys }: CommandTrust,
): boolean {
  // A document timestamp beside a person's signature only adds to it, so its authority need not be
  // trusted.
  const hasOnlyTimestamps = signatures.every(({ kind }) => kind === 'timestamp');
  const judged = signatures.filter(({ kind }) => kind === 'signature' || hasOnlyTimestamps);
  if (namesIssuers && judged.some(({ trusted }) => !trusted)) return true;
  if (keys.length === 0) return false;
  // Keys vouch only for a proof. Without one, only an issuer can have vouched for the file.
  return proof ? proof.issuer_trusted === false : !namesIssuers;
}

async function reportOn(path: string, options: VerifyOptions): Promise<PdfReport> {
  const file = await openInput(path);
  try {
    return await verifyPdf(await fileSource(file), { ...options, onProgress: progress('Reading') });
  } finally {
    await file.close();
  }
}
