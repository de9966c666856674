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
  signerOf,
  verifyPdf,
  type Check,
  type PdfReport,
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
}

export async function verify(path: string, flags: VerifyFlags): Promise<void> {
  process.exitCode = 2;
  try {
    const trust = joinTrust(await readEach(flags.trust, readTrustFile));
    const report = await reportOn(path, trust, flags);
    const isOutside =
      (trust.roots.length > 0 && report.signatures.some(isOutsideTrust(report))) ||
      (trust.keys.length > 0 && report.proof?.issuer_trusted === false) ||
      (trust.keys.length > 0 && trust.roots.length === 0 && !report.proof);
    if (flags.json) printJson(report);
    else print(...linesOf(report, flags));
    process.exitCode = {
      valid: isOutside ? 1 : 0,
      modified: 1,
      invalid: 1,
      unsigned: 2,
      unsupported: 2,
    }[report.verdict];
  } catch (error) {
    if (flags.json && error instanceof FreeSignError)
      printJson({ error: error.code, message: error.message });
    throw error;
  }
}

/** A document timestamp beside a person's signature only adds to it, so its authority need not be trusted. */
const isOutsideTrust =
  ({ signatures }: PdfReport) =>
  ({ kind, trusted }: SignatureReport): boolean =>
    !trusted && (kind === 'signature' || signatures.every((other) => other.kind === 'timestamp'));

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

function linesOf(
  { verdict, headline, signatures, proof, statements }: PdfReport,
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
  return [
    `${verdict.toUpperCase()}: ${headline}`,
    ...signatures.flatMap(described),
    ...(proof ? ['', `Proof: ${proof.detail}`] : []),
    ...Object.entries(proof?.checks ?? {}).map(([name, check]) =>
      checkLine(BUNDLE_TITLES[name as keyof typeof BUNDLE_TITLES], check),
    ),
    ...statements.flatMap((statement) => ['', statement]),
    ...hint,
  ];
}
