import {
  FreeSignError,
  readableCertificates,
  readRevocationData,
  type Certificate,
  type RevocationSource,
} from '@freesign/crypto';
import {
  newBudget,
  type Budget,
  PdfFile,
  PrefixHasher,
  readValidationData,
  revisionEnds,
  type ByteSource,
  type PassOptions,
} from '@freesign/pdf';

/** A PDF, with what the checks of all its signatures share. */
export class SignedFile {
  readonly budget: Budget = newBudget();
  private readonly versions = new Map<number, Promise<PdfFile | undefined>>();

  private constructor(
    readonly pdf: PdfFile,
    readonly hasher: PrefixHasher,
    readonly revisionEnds: number[],
    readonly certificates: Certificate[],
    readonly revocationData: RevocationSource[],
  ) {}

  static async open(
    source: ByteSource,
    password: string | undefined,
    pass: PassOptions,
  ): Promise<SignedFile> {
    const pdf = await PdfFile.open(source, password);
    const stored = (await readable(readValidationData(pdf))) ?? {
      certificates: [],
      crls: [],
      ocspResponses: [],
    };
    return new SignedFile(
      pdf,
      new PrefixHasher(source, pass),
      await revisionEnds(pdf),
      readableCertificates(stored.certificates),
      readRevocationData(stored),
    );
  }

  get size(): number {
    return this.pdf.source.size;
  }

  /** The file as it was at a length, if it was a PDF then. */
  version(length: number): Promise<PdfFile | undefined> {
    if (!this.versions.has(length)) this.versions.set(length, readable(this.pdf.asOf(length)));
    return this.versions.get(length)!;
  }
}

/** Undefined where a part of the PDF is damaged. */
export function readable<Result>(reading: Promise<Result>): Promise<Result | undefined> {
  return reading.catch((error: unknown) =>
    error instanceof FreeSignError && error.code !== 'file_changed'
      ? undefined
      : Promise.reject(error as Error),
  );
}
