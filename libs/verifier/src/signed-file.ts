import {
  FreeSignError,
  readableCertificates,
  readRevocationData,
  toHex,
  type Certificate,
  type RevocationSource,
} from '@freesign/crypto';
import {
  newBudget,
  type Budget,
  PdfFile,
  PrefixHasher,
  readValidationHistory,
  revisionEnds,
  type ByteSource,
  type PassOptions,
} from '@freesign/pdf';

/**
 * A PDF and its earlier versions. It parses no certificate, so a page that only signs downloads no
 * code for that.
 */
export class VersionedFile {
  readonly budget: Budget = newBudget();
  private readonly versions = new Map<number, Promise<PdfFile | undefined>>();

  protected constructor(
    readonly pdf: PdfFile,
    readonly hasher: PrefixHasher,
    readonly revisionEnds: number[],
    readonly stored: Awaited<ReturnType<typeof readValidationHistory>>,
  ) {}

  static async of(pdf: PdfFile, hasher = new PrefixHasher(pdf.source, {})): Promise<VersionedFile> {
    const ends = await revisionEnds(pdf);
    return new VersionedFile(pdf, hasher, ends, await readValidationHistory(pdf, ends));
  }

  get size(): number {
    return this.pdf.source.size;
  }

  /** The file as it was at a length, if it was a PDF then. */
  version(length: number): Promise<PdfFile | undefined> {
    const version = this.versions.get(length) ?? readable(this.pdf.asOf(length));
    this.versions.set(length, version);
    return version;
  }

  /** A revision's end, with the line end after it if the file was opened at that length. */
  openedLength(end: number): number {
    return [end, end + 1, end + 2].find((length) => this.versions.has(length)) ?? end;
  }

  /** The hash of the file's first so many bytes, in hex. */
  async sha256UpTo(length: number): Promise<string> {
    const hash = await this.hasher.upTo('sha256', length);
    return toHex(hash.digest());
  }
}

/** A PDF, with what the checks of all its signatures share. */
export class SignedFile extends VersionedFile {
  readonly certificates: Certificate[];
  readonly revocationData: RevocationSource[];

  private constructor({ pdf, hasher, revisionEnds: ends, stored }: VersionedFile) {
    super(pdf, hasher, ends, stored);
    this.certificates = readableCertificates(stored.certificates);
    this.revocationData = readRevocationData(stored);
  }

  static async open(
    source: ByteSource,
    password: string | undefined,
    pass: PassOptions,
  ): Promise<SignedFile> {
    return SignedFile.of(await PdfFile.open(source, password), new PrefixHasher(source, pass));
  }

  static override async of(pdf: PdfFile, hasher?: PrefixHasher): Promise<SignedFile> {
    return new SignedFile(await VersionedFile.of(pdf, hasher));
  }
}

/** Whether an error says that the file is damaged, and not that reading it went wrong. */
export function isDamage(error: unknown): error is FreeSignError {
  return error instanceof FreeSignError && error.code !== 'file_changed';
}

/** Undefined where a part of the PDF is damaged. */
export async function readable<Result>(reading: Promise<Result>): Promise<Result | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}
