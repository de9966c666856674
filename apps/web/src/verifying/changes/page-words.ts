// The text alternative to the pictures: which words a page holds in a region.
import type { Box } from '@freesign/pdf';
import type { PDFPageProxy } from 'pdfjs-dist';

export interface PlacedText {
  text: string;
  box: Box;
}

interface Annotation {
  rect: number[];
  fieldType?: string;
  fieldValue?: unknown;
  password?: boolean;
  contentsObj?: { str: string };
}

const MAX_QUOTED = 240;
/** How far letters reach below their line, as a part of their size. */
const DESCENT = 0.25;

/** A page's runs of text, its fields' values and its comments. */
export async function textsOf(page: PDFPageProxy): Promise<PlacedText[]> {
  const viewport = page.getViewport({ scale: 1 });
  const placed = (text: string, [x1 = 0, y1 = 0, x2 = 0, y2 = 0]: number[]): PlacedText => {
    const [left, top] = viewport.convertToViewportPoint(x1, y1) as [number, number];
    const [right, bottom] = viewport.convertToViewportPoint(x2, y2) as [number, number];
    const box = {
      x: Math.min(left, right) / viewport.width,
      y: Math.min(top, bottom) / viewport.height,
      width: Math.abs(right - left) / viewport.width,
      height: Math.abs(bottom - top) / viewport.height,
    };
    return { text, box };
  };
  const { items } = await page.getTextContent();
  const runs = items.flatMap((item) => ('str' in item ? [placed(item.str, rectOf(item))] : []));
  const annotations = (await page.getAnnotations()) as Annotation[];
  return [...runs, ...annotations.map((each) => placed(textOf(each), each.rect))];
}

/** Two opposite corners of a run, whichever way it is turned. */
function rectOf(run: { transform: number[]; width: number; height: number }): number[] {
  const { transform, width, height } = run;
  const [a = 1, b = 0, , , x = 0, y = 0] = transform;
  const angle = Math.atan2(b, a);
  const corner = (along: number, up: number): number[] => [
    x + along * Math.cos(angle) - up * Math.sin(angle),
    y + along * Math.sin(angle) + up * Math.cos(angle),
  ];
  return [...corner(0, -DESCENT * height), ...corner(width, (1 - DESCENT) * height)];
}

function textOf({ fieldType, fieldValue, password, contentsObj }: Annotation): string {
  if (!fieldType) return contentsObj?.str ?? '';
  if (password || (fieldType !== 'Tx' && fieldType !== 'Ch')) return '';
  return [fieldValue]
    .flat()
    .filter((value) => typeof value === 'string')
    .join(', ');
}

/**
 * The text that touches a region in one version and not in the other. Text that is in both says
 * nothing: it may have been painted over.
 */
export function changedWords(
  region: Box,
  before: readonly PlacedText[],
  after: readonly PlacedText[],
): { before: string; after: string } {
  const within = (texts: readonly PlacedText[]): string[] =>
    texts.filter(({ box }) => overlaps(box, region)).map(({ text }) => text.trim());
  const [was, now] = [within(before), within(after)];
  return { before: quoted(was, new Set(now)), after: quoted(now, new Set(was)) };
}

function overlaps(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

function quoted(texts: readonly string[], except: ReadonlySet<string>): string {
  const letters = [...texts.filter((text) => text && !except.has(text)).join(' ')];
  return letters.slice(0, MAX_QUOTED).join('') + (letters.length > MAX_QUOTED ? '…' : '');
}
