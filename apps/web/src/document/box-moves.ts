import type { Placement } from '@freesign/pdf';
import { clamp } from './clamp.ts';

/** A verifier takes what covers more of a page for a change of its content. */
const LARGEST_AREA = 0.15;

/** Moved by fractions of its page, on which it stays. */
export function moved(box: Placement, across: number, down: number): Placement {
  const x = clamp(box.x + across, 0, 1 - box.width);
  return { ...box, x, y: clamp(box.y + down, 0, 1 - box.height) };
}

/** With its bottom right corner moved by fractions of its page. */
export function resized(box: Placement, across: number, down: number): Placement {
  const width = clamp(box.width + across, Math.min(0.02, box.width), 1 - box.x);
  const tallest = Math.min(1 - box.y, LARGEST_AREA / width);
  return { ...box, width, height: clamp(box.height + down, Math.min(0.012, box.height), tallest) };
}

/** Where a box that was dragged off `from` lands: on the nearest page, at its size in points. */
export function dropped(box: Placement, from: HTMLElement): Placement {
  const frame = from.getBoundingClientRect();
  const middleX = frame.left + (box.x + box.width / 2) * frame.width;
  const middleY = frame.top + (box.y + box.height / 2) * frame.height;
  const distance = (sheet: HTMLElement): number => {
    const { top, bottom } = sheet.getBoundingClientRect();
    return Math.max(0, top - middleY, middleY - bottom);
  };
  const sheets = [...(from.parentElement?.children ?? [])] as HTMLElement[];
  const onto = sheets.reduce((best, each) => (distance(each) < distance(best) ? each : best), from);
  if (onto === from) return moved(box, 0, 0);
  const target = onto.getBoundingClientRect();
  const share = (side: 'width' | 'height'): number =>
    Math.min(1, (box[side] * Number(from.dataset[side])) / Number(onto.dataset[side]));
  const [width, height] = [share('width'), share('height')];
  const x = (middleX - target.left) / target.width - width / 2;
  const y = (middleY - target.top) / target.height - height / 2;
  return resized(moved({ page: Number(onto.dataset.page), x, y, width, height }, 0, 0), 0, 0);
}
