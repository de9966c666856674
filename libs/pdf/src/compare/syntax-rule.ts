import { toLatin1 } from '@freesign/crypto';
import { findEntry } from '../syntax/xref-chain.ts';
import { contentChange, type Change } from './change.ts';
import type { Comparison } from './comparison.ts';

const CHUNK = 1024 * 1024;
const OVERLAP = 64;

/** A viewer that meets a flaw rebuilds the file from a scan of its bytes, and may then show what we did not compare. */
export async function* syntaxChanges({
  before: { file: old },
  after: { file: now },
}: Comparison): AsyncGenerator<Change> {
  if ((old.chain.isExact && !now.chain.isExact) || (now.hasWrongOffsets && !old.hasWrongOffsets)) {
    yield contentChange('A revision has wrong offsets, so viewers may differ on what it shows.');
  }
  if (await now.trailingText())
    yield contentChange("Bytes that belong to no revision were added after the file's end.");

  for (let start = old.source.size; start < now.source.size; start += CHUNK) {
    const from = Math.max(old.source.size, start - OVERLAP);
    const text = toLatin1(await now.source.read(from, start - from + CHUNK + OVERLAP));
    for (const { 1: digits, index } of text.matchAll(/(?<!\d)(\d{1,10})[\s\0]{1,20}\d{1,5}[\s\0]{0,20}obj\b/g)) {
      const [number, offset] = [Number(digits), from + index];
      const [was, is] = [findEntry(old.chain, number), findEntry(now.chain, number)];
      if (offset < start || offset >= start + CHUNK || !was || was.type === 'free') continue;
      // Of two definitions in one revision every reader takes the later.
      if (is?.type !== 'stored' || now.chain.base + is.offset < offset - 2) {
        return yield contentChange(`A revision holds a second version of object ${number} that it does not list.`);
      }
    }
  }
}
