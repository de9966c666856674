import { FreeSignError, messageOf } from '@freesign/crypto';
import { readableTime } from '@freesign/domain';
import {
  CHECK_TITLES,
  fileSource,
  readBlockHeader,
  readCertificateFile,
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
  password?: string;
}

export async function verify(path: string, flags: VerifyFlags): Promise<void> {
  process.exitCode = 2;
  try {
    const report = await reportOn(path, flags);
    const outside = flags.trust ? report.signatures.filter(isOutsideTrust(report)) : [];
    if (flags.json) printJson(report);
    else print(...linesOf(report, flags));
    process.exitCode = { valid: outside.length ? 1 : 0, modified: 1, invalid: 1, unsigned: 2, unsupported: 2 }[
      report.verdict
    ];
  } catch (error) {
    if (flags.json && error instanceof FreeSignError) printJson({ error: error.code, message: error.message });
    throw error;
  }
}

/** A document timestamp beside a person's signature only adds to it, so its authority need not be trusted. */
const isOutsideTrust =
  ({ signatures }: PdfReport) =>
  ({ kind, trusted }: SignatureReport): boolean =>
    !trusted && (kind === 'signature' || signatures.every((other) => other.kind === 'timestamp'));

/** Reads each file, and names the one that is wrong. */
async function readEach<Content>(paths: string[] = [], read: (bytes: Uint8Array) => Content): Promise<Content[]> {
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

async function reportOn(path: string, flags: VerifyFlags): Promise<PdfReport> {
  const roots = (await readEach(flags.trust, readCertificateFile)).flat();
  const blockHeaders = await readEach(flags.blockHeader, readBlockHeader);
  const file = await openInput(path);
  try {
    return await verifyPdf(await fileSource(file), {
      roots,
      blockHeaders,
      password: flags.password,
      onProgress: progress('Reading'),
    });
  } finally {
    await file.close();
  }
}

const checkLine = (title: string, { state, detail }: Check): string => `  ${state.padEnd(4)}  ${title}: ${detail}`;

function linesOf({ verdict, headline, signatures, statements }: PdfReport, { trust }: VerifyFlags): string[] {
  const described = (signature: SignatureReport): string[] => [
    '',
    [signerOf(signature), signature.signed_at && readableTime(signature.signed_at), signature.profile]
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
    !trust && verdict === 'valid' ? ['', "To judge who signed, name the issuer's certificate with --trust."] : [];
  return [
    `${verdict.toUpperCase()}: ${headline}`,
    ...signatures.flatMap(described),
    ...statements.flatMap((statement) => ['', statement]),
    ...hint,
  ];
}
