import type { FormField } from '@freesign/pdf';
import type { CSSProperties } from 'react';

const [SMALLEST, USUAL] = [6, 12];
const points = (count: number): string => `${count} * var(--point)`;

let ruler: CanvasRenderingContext2D | null | undefined;

function widthInEms(text: string): number {
  ruler ??= document.createElement('canvas').getContext('2d');
  if (!ruler) return text.length / 2;
  ruler.font = '100px Helvetica, Arial, sans-serif';
  return ruler.measureText(text).width / 100;
}

/** Sizes text in a widget's box much as the file will: it shrinks to fit, down to 6 points. */
export function fieldTextStyle(field: FormField, text: string): CSSProperties {
  const { comb, maxLength, multiline, align, fontSize = USUAL } = field;
  const limits = [points(fontSize), '100cqh / 1.2'];
  const ems = Math.max(1, widthInEms(text));
  const size = (...more: string[]): string =>
    `max(${points(SMALLEST)}, min(${[...limits, ...more].join(', ')}))`;
  if (comb && maxLength) {
    const gap = `100cqw / ${maxLength} - 1ch`;
    const spare = Math.max(0, maxLength - text.length);
    const firstCell = { left: 0, center: Math.floor(spare / 2), right: spare }[align];
    return {
      // Wider than its box, or the caret after the last cell would push the first one out.
      width: '200%',
      padding: `0 0 0 calc((${gap}) / 2 + ${(100 * firstCell) / maxLength}cqw)`,
      fontFamily: 'monospace',
      fontSize: size(`160cqw / ${maxLength}`),
      letterSpacing: `calc(${gap})`,
    };
  }
  if (field.type === 'list') return { textAlign: align, fontSize: size() };
  if (multiline)
    return { textAlign: align, fontSize: size(`${points(fontSize)} * var(--shrink, 1)`) };
  return { textAlign: align, fontSize: size(`(100cqw - ${points(5)}) / ${ems}`) };
}

/** Shrinks text of many lines, styled by `fieldTextStyle`, until it needs no scrolling. */
export function shrinkToFit(area: HTMLTextAreaElement): void {
  for (let shrink = 1; shrink > 0.2; shrink *= 0.94) {
    area.style.setProperty('--shrink', String(shrink));
    if (area.scrollHeight <= area.clientHeight + 1) return;
  }
}
