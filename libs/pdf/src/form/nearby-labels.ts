import type { Placement } from '../document/geometry.ts';
import { pageText, type TextRun } from '../find/page-text.ts';
import type { Signable } from '../sign/signable.ts';
import type { FormField } from './form.ts';

/** Names that a program made up, such as `Text12`, `Check Box3` or `Page1[0].f1_02[0]`. */
const MADE_UP =
  /^(text|field|text ?(field|box)|check ?box|group|dropdown|untitled|undefined|\w)?[\d\s_.#-]*$/i;
/** Reading a page's text is slow, so only so many pages are read. */
const MAX_PAGES = 20;
/** How far a label may be from its field, as a share of the page's width. */
const REACH = 0.04;
const MAX_LENGTH = 80;

const saysNothing = (name: string): boolean =>
  MADE_UP.test(name.replace(/^.*\.(?=\D)|\[\d+\]$/g, ''));

const isBareCheckbox = ({ type, name }: FormField): boolean =>
  type === 'checkbox' && !name.includes(' ');

/** Labels fields and radio buttons whose names say nothing with the words printed beside them. */
export async function withNearbyLabels(
  signable: Signable,
  fields: readonly FormField[],
): Promise<FormField[]> {
  const pages = new Map<number, TextRun[]>();
  const beside = async (box: Placement | undefined, side: Side): Promise<string | undefined> => {
    if (!box) return undefined;
    if (!pages.has(box.page) && pages.size < MAX_PAGES)
      pages.set(box.page, await pageText(signable, box.page));
    return wordsBeside(pages.get(box.page) ?? [], box, side);
  };
  const labelled: FormField[] = [];
  for (const field of fields) {
    const { name, type, widgets } = field;
    let { label, options } = field;
    if (label === name && type !== 'radio' && saysNothing(name))
      label = (await beside(widgets[0], type === 'checkbox' ? 'right' : 'left')) ?? name;
    // A name such as `gdpr` says little. With words on both sides, either may be another box's.
    else if (label === name && isBareCheckbox(field) && !(await beside(widgets[0], 'left')))
      label = (await beside(widgets[0], 'right')) ?? name;
    if (type === 'radio' && options.every(({ value }) => /^(choice ?)?\d+$/i.test(value))) {
      const words: (string | undefined)[] = [];
      for (const { value } of options) {
        const button = widgets.find(({ option }) => option === value);
        words.push(await beside(button, 'right'));
      }
      // Where one button has no words of its own at its right, the labels may stand at the left.
      if (new Set(words.filter(Boolean)).size === options.length)
        options = options.map(({ value }, i) => ({ value, label: words[i] ?? value }));
    }
    labelled.push({ ...field, label, options });
  }
  return labelled;
}

type Side = 'left' | 'right';

function wordsBeside(runs: readonly TextRun[], box: Placement, side: Side): string | undefined {
  let best: { gap: number; text: string } | undefined;
  for (const run of runs) {
    const middle = run.box.y + run.box.height / 2;
    if (middle < box.y || middle > box.y + box.height) continue;
    const gap =
      side === 'left' ? box.x - (run.box.x + run.box.width) : run.box.x - (box.x + box.width);
    const text = run.text
      .slice(0, 2 * MAX_LENGTH)
      .replace(/[\s:_.]+$/, '')
      .trim();
    const isLabel = /\p{L}/u.test(text) && !text.includes('\ufffd') && text.length <= MAX_LENGTH;
    if (isLabel && gap > -REACH / 4 && gap < (best?.gap ?? REACH)) best = { gap, text };
  }
  return best?.text;
}
