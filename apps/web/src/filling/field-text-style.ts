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
  const limits = [points(fontSize), '80cqh'];
  const ems = Math.max(1, widthInEms(text));
  const size = (...more: string[]): string =>
    `max(${points(SMALLEST)}, min(${[...limits, ...more].join(', ')}))`;
  if (comb && maxLength) {
    const gap = `100cqw / ${maxLength} - 1ch`;
    return {
      // Wider than its box, or the caret after the last cell would push the first one out.
      width: '200%',
      padding: `0 0 0 calc((${gap}) / 2)`,
      fontFamily: 'monospace',
      fontSize: size(`160cqw / ${maxLength}`),
      letterSpacing: `calc(${gap})`,
    };
  }
  if (multiline || field.type === 'list') return { textAlign: align, fontSize: size() };
  return { textAlign: align, fontSize: size(`(100cqw - ${points(5)}) / ${ems}`) };
}
