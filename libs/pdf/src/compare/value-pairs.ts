// What can be said of two values without following a reference.
import { equalBytes } from '@freesign/crypto';
import {
  isFraction,
  Name,
  numberOf,
  PdfString,
  type Dict,
  type PdfValue,
} from '../syntax/objects.ts';

export type Pair = [before: PdfValue, after: PdfValue, isDrawn: boolean];

/** Below these keys all is drawn, so nothing there is excused as having a rule of its own. */
export const DRAWN = new Set(['Resources', 'Contents', 'AP', 'DR', 'Group', 'MK', 'OCProperties']);

/** A null entry should equal none, but viewers let it hide an inherited or a default value. */
export function gainsNull(before: Dict | undefined, after: Dict | undefined, key: string): boolean {
  return after?.entries.get(key) === null && !before?.entries.has(key);
}

export function gainsAnyNull(before: Dict, after: Dict): boolean {
  return before !== after && after.keys().some((key) => gainsNull(before, after, key));
}

export function pushEntries(
  pending: Pair[],
  a: Dict,
  b: Dict,
  drawn: boolean,
  ignored: readonly string[] = [],
): void {
  const keys = a === b ? a.entries.keys() : new Set([...a.keys(), ...b.keys()]);
  for (const key of keys) {
    if (!ignored.includes(key)) pending.push([a.get(key), b.get(key), drawn || DRAWN.has(key)]);
  }
}

export function pushItems(pending: Pair[], a: PdfValue[], b: PdfValue[], drawn: boolean): void {
  a.forEach((item, i) => {
    const other = b[i] ?? null;
    const isSamePrimitive = item === other && typeof item !== 'object';
    // Outside what is drawn, listed numbers are coordinates, which writers spell as they like.
    const isSameCoordinate = !drawn && isSameNumber(item, other);
    if (!isSamePrimitive && !isSameCoordinate) pending.push([item, other, drawn]);
  });
}

export function isSameAtom(a: PdfValue, b: PdfValue): boolean {
  if (a instanceof Name) return b instanceof Name && a.value === b.value;
  if (a instanceof PdfString)
    return b instanceof PdfString && (a === b || equalBytes(a.bytes, b.bytes));
  // Poppler ignores an integer that is written with a point, as in `/Rotate 90.0`.
  const gainsPoint = isFraction(b) && !isFraction(a);
  return a === b || (isSameNumber(a, b) && !gainsPoint);
}

function isSameNumber(a: PdfValue, b: PdfValue): boolean {
  return numberOf(a) !== undefined && numberOf(a) === numberOf(b);
}
