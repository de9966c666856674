import { FreeSignError, messageOf } from '@freesign/crypto';
import { readableTime } from '@freesign/domain';
import {
  CHECK_TITLES,
  fileSource,
  readBlockHeader,
  readBundle,
  readTrustFile,
  joinTrust,
  BUNDLE_TITLES,
  type Trust,
  roleOf,
  signerOf,
  tally,
  verifyPdf,
  type Check,
  type PdfReport,
  type RequestReport,
  type RoleReport,
  type SignatureReport,
} from '@freesign/verifier';
import { openInput, readInput } from './files.ts';
import { print, printJson, progress } from './terminal.ts';

export interface VerifyFlags {
  json?: boolean;
  trust?: string[];
  blockHeader?: string[];
  bundle?: string;
  password?: string;
  finished?: boolean;
}

/** Prints the report on a PDF, and sets the exit status by its verdict. */
export async function verify(path: string, flags: VerifyFlags): Promise<void> {
  process.exitCode = 2;
  try {
    const trust = joinTrust(await readEach(flags.trust, readTrustFile));
    const report = await reportOn(path, trust, flags);
    if (flags.json) printJson(report);
    else print(...linesOf(report, flags));
    process.exitCode = exitStatusOf(report, trust, flags);
  } catch (error) {
    if (flags.json && error instanceof FreeSignError)
      printJson({ error: error.code, message: error.message });
    throw error;
  }
}

function exitStatusOf(report: PdfReport, trust: Trust, flags: VerifyFlags): number {
  const fallsShort = isOutsideTrust(report, trust) || (flags.finished && !report.request?.finished);
  const valid = fallsShort ? 1 : 0;
  return { valid, modified: 1, invalid: 1, unsigned: 2, unsupported: 2 }[report.verdict];
}

/** Whether the file falls short of what the user named with --trust. */
function isOutsideTrust(
  { signatures, proof }: PdfReport,
  { roots = [], keys = [] }: Trust,
): boolean {
  // A document timestamp beside a person's signature only adds to it, so its authority need not be
  // trusted.
  const hasOnlyTimestamps = signatures.every(({ kind }) => kind === 'timestamp');
  const judged = signatures.filter(({ kind }) => kind === 'signature' || hasOnlyTimestamps);
  if (roots.length > 0 && judged.some(({ trusted }) => !trusted)) return true;
  if (keys.length === 0) return false;
  // Keys vouch only for a proof. Without one, only a root can have vouched for the file.
  return proof ? proof.issuer_trusted === false : roots.length === 0;
}

/** Reads each file, and names the one that is wrong. */
async function readEach<Content>(
  paths: string[] = [],
  read: (bytes: Uint8Array) => Content,
): Promise<Content[]> {
  const contents: Content[] = [];
  for (const path of paths) {
    const bytes = await readInput(path);
    try {
      contents.push(read(bytes));
    } catch (error) {
      throw new FreeSignError(
        error instanceof FreeSignError ? error.code : 'file_unreadable',
        `${path}: ${messageOf(error)}`,
      );
    }
  }
  return contents;
}

async function reportOn(path: string, trust: Trust, flags: VerifyFlags): Promise<PdfReport> {
  const [bundle] = await readEach(flags.bundle ? [flags.bundle] : [], readBundle);
  const blockHeaders = await readEach(flags.blockHeader, readBlockHeader);
  const file = await openInput(path);
  try {
    return await verifyPdf(await fileSource(file), {
      ...trust,
      bundle,
      blockHeaders,
      password: flags.password,
      onProgress: progress('Reading'),
    });
  } finally {
    await file.close();
  }
}

const checkLine = (title: string, { state, detail }: Check): string =>
  `  ${state.padEnd(4)}  ${title}: ${detail}`;

function roleLine(role: RoleReport): string {
  if (role.state === 'not_signed')
    return checkLine(roleOf(role), { state: 'warn', detail: 'Not signed' });
  const signer = `${role.signer_name ?? 'Unnamed'} <${role.signer_email ?? 'no address'}>`;
  if (role.state === 'foreign')
    return checkLine(roleOf(role), { state: 'fail', detail: `${signer}, not for this request` });
  const detail = role.trusted ? signer : `${signer}, as claimed`;
  return checkLine(roleOf(role), { state: role.trusted ? 'ok' : 'info', detail });
}

function requestLines({ signed, total, roles, breaches }: RequestReport): string[] {
  return [
    '',
    `Request: ${tally(signed, total)}`,
    ...roles.map(roleLine),
    ...breaches.map(({ description: detail }) => checkLine('Changed', { state: 'fail', detail })),
  ];
}

function linesOf(
  { verdict, headline, signatures, request, proof, statements }: PdfReport,
  { trust }: VerifyFlags,
): string[] {
  const described = (signature: SignatureReport): string[] => [
    '',
    [
      signerOf(signature),
      signature.signed_at && readableTime(signature.signed_at),
      signature.profile,
    ]
      .filter(Boolean)
      .join(', '),
    ...Object.entries(CHECK_TITLES).map(([name, title]) =>
      checkLine(title, signature.checks[name as keyof typeof CHECK_TITLES]),
    ),
    ...signature.changes.map(({ allowed, description }) =>
      checkLine('Afterwards', { state: allowed ? 'info' : 'fail', detail: description }),
    ),
  ];
  const hint =
    !trust && verdict === 'valid'
      ? ['', "To judge who signed, name the issuer's certificate with --trust."]
      : [];
  const isUnfinished = verdict === 'valid' && request?.finished === false;
  return [
    `${isUnfinished ? 'UNFINISHED' : verdict.toUpperCase()}: ${headline}`,
    ...(request ? requestLines(request) : []),
    ...signatures.flatMap(described),
    ...(proof ? ['', `Proof: ${proof.detail}`] : []),
    ...Object.entries(proof?.checks ?? {}).map(([name, check]) =>
      checkLine(BUNDLE_TITLES[name as keyof typeof BUNDLE_TITLES], check),
    ),
    ...statements.flatMap((statement) => ['', statement]),
    ...hint,
  ];
}
