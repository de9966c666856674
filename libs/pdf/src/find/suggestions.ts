import { LARGE_SHARE, type Placement, type Rect } from '../document/geometry.ts';
import { readPageContent, type PageContent } from '../document/page-content.ts';
import { shared, heightOf, toBox, toRect } from '../document/rects.ts';
import type { Signable } from '../sign/signable.ts';
import { annotationRects } from './obstacles.ts';
import { writingPlaces, type WritingPlace } from './writing-places.ts';

/** A place where the document asks for something. */
export interface Suggestion {
  kind: 'signature' | 'date' | 'initials' | 'name';
  placement: Placement;
  /** The document's own words for it. */
  label: string;
  source: 'field' | 'line' | 'box';
  /** The name of the empty signature field, where that is the source. */
  field?: string;
}

/** Of a long document, only so many pages at its end and at its start are searched. */
const LAST_PAGES = 40;
const FIRST_PAGES = 10;
/** The search ends once it has seen so many glyphs and strokes. */
const MAX_MARKS = 600_000;
/** A date or a name belongs to a signature that is at most this many points above or below it. */
const NEAR = 90;

/**
 * Where to sign: the empty signature fields, then the lines and boxes beside words such as
 * "Signature" and "Date", in reading order. Only what the file allows is suggested.
 */
export async function findSuggestions(signable: Signable): Promise<Suggestion[]> {
  const { file, pages, allowance } = signable;
  const fields = await fieldSuggestions(signable);
  if (!allowance.newVisibleField || !allowance.newField) return fields;
  const found: Suggestion[] = [];
  let marks = 0;
  for (const number of pagesToSearch(pages.count)) {
    const page = await pages.page(number);
    const content = await readPageContent(file, page);
    const signed = fields
      .filter(({ placement }) => placement.page === number)
      .map(({ placement }) => toRect(placement, content));
    const places = writingPlaces(content, await annotationRects(file, page));
    for (const { kind, label, rect, source } of aboutSigning(places, signed)) {
      const placement = { page: number, ...toBox(rect, content) };
      const own = kind === 'party' ? 'signature' : kind;
      // A restricted file takes the signature's own field, and no other.
      if (fitsPage(placement) && (own === 'signature' || !allowance.restriction))
        found.push({ kind: own, label, source, placement });
    }
    marks += marksIn(content);
    if (marks > MAX_MARKS) break;
  }
  return [...fields, ...found.sort(inReadingOrder)];
}

async function fieldSuggestions({ file, fields, emptyFields }: Signable): Promise<Suggestion[]> {
  const suggestions: Suggestion[] = [];
  const byName = new Map(fields.map(({ name, dict }) => [name, dict]));
  for (const { name, placement } of emptyFields) {
    if (!placement) continue;
    const label = (await file.text(byName.get(name)?.get('TU')))?.trim() || name;
    suggestions.push({ kind: 'signature', placement, label, source: 'field', field: name });
  }
  return suggestions.sort(inReadingOrder);
}

/** From the last page back, since that is where signatures mostly go. */
function pagesToSearch(count: number): number[] {
  const last = Array.from({ length: Math.min(count, LAST_PAGES) }, (_, i) => count - i);
  const first = Array.from({ length: Math.min(count - last.length, FIRST_PAGES) }, (_, i) => i + 1);
  return [...last, ...first];
}

/** Leaves out the dates, names and parties that a form asks for far from any signature. */
function aboutSigning(places: WritingPlace[], fields: Rect[]): WritingPlace[] {
  const distance = (a: Rect, b: Rect): number => -heightOf(shared(a, b));
  const isSignature = ({ kind, rect }: WritingPlace): boolean =>
    kind === 'signature' ||
    (kind === 'party' &&
      places.some((other) => other.kind === 'date' && distance(rect, other.rect) < 0));
  const signatures = [...fields, ...places.filter(isSignature).map(({ rect }) => rect)];
  return places.filter((place) => {
    if (place.kind !== 'date' && place.kind !== 'name')
      return place.kind === 'initials' || isSignature(place);
    return signatures.some((rect) => distance(rect, place.rect) < NEAR);
  });
}

function fitsPage({ x, y, width, height }: Placement): boolean {
  const isInside = x >= 0 && y >= 0 && x + width <= 1 && y + height <= 1;
  return isInside && Math.min(width, height) >= 0.005 && width * height < LARGE_SHARE;
}

function marksIn({ runs, drawings, isComplete }: PageContent): number {
  const marks = runs.reduce((sum, { text }) => sum + text.length, drawings.length);
  return isComplete ? marks : marks + MAX_MARKS / 10;
}

function inReadingOrder({ placement: a }: Suggestion, { placement: b }: Suggestion): number {
  const shareRow = a.y < b.y + b.height - 0.004 && b.y < a.y + a.height - 0.004;
  return a.page - b.page || (shareRow ? a.x - b.x : a.y - b.y);
}
