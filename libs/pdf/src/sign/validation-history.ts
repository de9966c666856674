import { FreeSignError, sha256Hex } from '@freesign/crypto';
import { pastLimit } from '../limits.ts';
import type { PdfValue } from '../syntax/objects.ts';
import type { PdfFile } from '../syntax/pdf-file.ts';
import type { ValidationData } from './validation-data.ts';

const LISTS = [
  ['certificates', 'Certs'],
  ['crls', 'CRLs'],
  ['ocspResponses', 'OCSPs'],
] as const;

/** Some programs write the whole store anew each time, so more is read than is kept. */
const MOST = { entries: 500_000, readBytes: 512e6, items: 5000, keptBytes: 128e6 };
/** What a stream that cannot be decoded counts as, since trying takes time too. */
const FAILURE_BYTES = 1e6;
/** Leaving a certificate out can only fail to help. Leaving out a revocation would hide it. */
const MAX_CERTIFICATES = 1000;

/**
 * All that any revision's /DSS has held, without repeats, so that a later revision cannot take
 * back the proof of a revocation. It throws at its limits, or padding could push that proof out.
 */
export async function readValidationHistory(
  file: PdfFile,
  revisionEnds: readonly number[],
): Promise<ValidationData> {
  const history = new History();
  for (const end of revisionEnds.filter((each) => each < file.chain.end)) {
    const version = await unlessDamaged(file.asOf(end));
    if (version) await history.add(version);
  }
  await history.add(file);
  return history.data;
}

class History {
  readonly data: ValidationData = { certificates: [], crls: [], ocspResponses: [] };
  /** The places of the streams that were read, and the digests of their contents. */
  private readonly seen = new Set<string>();
  private readonly left = { ...MOST };

  async add(version: PdfFile): Promise<void> {
    const catalog = await unlessDamaged(version.catalog());
    const store = await unlessDamaged(version.dict(catalog?.get('DSS')));
    for (const [kind, key] of LISTS) {
      for (const item of (await unlessDamaged(version.array(store?.get(key)))) ?? []) {
        if (kind === 'certificates' && this.data.certificates.length >= MAX_CERTIFICATES) break;
        await this.addItem(version, kind, item);
      }
    }
  }

  private async addItem(
    version: PdfFile,
    kind: keyof ValidationData,
    item: PdfValue,
  ): Promise<void> {
    this.spend('entries', 1);
    const stream = await unlessDamaged(version.stream(item));
    if (!stream) return;
    if ('offset' in stream.data && !this.isNew(`${kind} at ${stream.data.offset}`)) return;
    const bytes = await version.decoded(stream).catch(() => undefined);
    this.spend('readBytes', bytes?.length ?? FAILURE_BYTES);
    if (!bytes || !this.isNew(`${kind} ${sha256Hex(bytes)}`)) return;
    this.spend('items', 1);
    this.spend('keptBytes', bytes.length);
    this.data[kind].push(bytes);
  }

  private isNew(id: string): boolean {
    if (this.seen.has(id)) return false;
    this.seen.add(id);
    return true;
  }

  private spend(what: keyof typeof MOST, amount: number): void {
    this.left[what] -= amount;
    if (this.left[what] < 0) throw pastLimit('it has more validation data than can be checked');
  }
}

async function unlessDamaged<Result>(reading: Promise<Result>): Promise<Result | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof FreeSignError && error.code !== 'file_changed') return undefined;
    throw error;
  }
}
