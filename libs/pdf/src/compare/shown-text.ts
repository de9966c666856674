// A person reads a field's appearance, and a program its value. Both should say the same.
import { flagsOf, inherited, visibleRect, type Field, type FormNode } from '../document/fields.ts';
import { UNKNOWN_CHARACTER } from '../document/font-text.ts';
import { boxOfRect } from '../document/geometry.ts';
import { readAppearanceText } from '../document/page-content.ts';
import { geometryOf } from '../document/pages.ts';
import { around } from '../document/rects.ts';
import type { GlyphRun } from '../document/text-tracer.ts';
import type { Dict, Stream } from '../syntax/objects.ts';
import { finding, type NamedField } from './change-finding.ts';
import type { Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import { saysTheSame } from './same-text.ts';
import type { Snapshot } from './snapshot.ts';

const FLAG = { password: 1 << 13, dropdown: 1 << 17, comb: 1 << 24 };
const MAX_QUOTED = 60;

/** Many widgets can share one appearance. */
const spelt = new WeakMap<Snapshot, Map<Stream, string>>();

/** One change for each of these widgets whose appearance spells other text than the value. */
export async function* otherTextShown(
  comparison: Comparison,
  field: Field,
  widgets: readonly FormNode[],
  name: NamedField,
): AsyncGenerator<Change> {
  const { file, listedOn } = comparison.after;
  const flags = (await flagsOf(file, inherited(field, 'Ff'))) ?? 0;
  const isDropdown = field.type === 'Ch' && (flags & FLAG.dropdown) !== 0;
  const isText = field.type === 'Tx' && (flags & FLAG.password) === 0;
  const value = (await file.resolve(field.value)) === null ? '' : await file.text(field.value);
  if ((!isText && !isDropdown) || value === undefined) return;

  const texts = [value, ...(isDropdown ? await labelsOf(comparison.after, field, value) : [])];
  for (const { ref, dict } of widgets) {
    const [page] = listedOn.get(ref.number) ?? [];
    const rect = await visibleRect(file, dict);
    const shown = page && rect && (await textOf(comparison, dict));
    // A drawn mark spells nothing, and a font need not say what its glyphs mean.
    if (!shown || shown.includes(UNKNOWN_CHARACTER)) continue;
    const scripts = [await file.dict(dict.get('AA')), await file.dict(inherited(field, 'AA'))];
    const hasScript = scripts.some((actions) => actions?.has('F'));
    const formatting = { hasScript, isComb: (flags & FLAG.comb) !== 0 };
    comparison.sameness.spendOnBytes(texts.length * shown.length + texts.join().length);
    if (texts.some((text) => saysTheSame(text, shown, formatting))) continue;
    const params = { ...name, shown: quotable(shown), value: quotable(value) };
    yield {
      kind: 'form_or_signatures',
      finding: finding('field_shows_other_text', params),
      field: field.name,
      page: page.number,
      box: boxOfRect(await geometryOf(file, page), rect),
    };
  }
}

async function labelsOf({ file }: Snapshot, field: Field, value: string): Promise<string[]> {
  const labels: string[] = [];
  for (const option of await file.array(inherited(field, 'Opt'))) {
    const [exported, label] = await file.array(option);
    if ((await file.text(exported)) === value) labels.push((await file.text(label)) ?? '');
  }
  return labels;
}

async function textOf({ after, sameness }: Comparison, widget: Dict): Promise<string> {
  const { file, form } = after;
  const normal = (await file.dict(widget.get('AP')))?.get('N');
  const state = (await file.dict(normal))?.get((await file.name(widget.get('AS'))) ?? '');
  const stream = await file.stream(state ?? normal);
  if (!stream) return '';
  const known = spelt.get(after) ?? new Map<Stream, string>();
  spelt.set(after, known);
  let text = known.get(stream);
  if (text === undefined) {
    const { runs, bytesRead } = await readAppearanceText(file, stream, form?.get('DR') ?? null);
    sameness.spendOnBytes(bytesRead);
    text = inReadingOrder(runs).join(' ').trim();
    known.set(stream, text);
  }
  return text;
}

/** Line by line, and each from the left, in whatever order they were drawn. */
export function inReadingOrder(runs: GlyphRun[]): string[] {
  if (!runs.every(({ isLevel }) => isLevel)) return runs.map(({ text }) => text);
  const placed = runs.map(({ text, rects }) => {
    const [left, bottom, , top] = around(rects);
    return { text, left, bottom, middle: (bottom + top) / 2, line: 0 };
  });
  let line = 0;
  let foot = Infinity;
  for (const run of placed.toSorted((a, b) => b.middle - a.middle)) {
    if (run.middle < foot) {
      line++;
      foot = run.bottom;
    }
    run.line = line;
  }
  return placed.sort((a, b) => a.line - b.line || a.left - b.left).map(({ text }) => text);
}

function quotable(text: string): string {
  const characters = [...text.slice(0, 4 * MAX_QUOTED).replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ')];
  const start = characters.slice(0, MAX_QUOTED).join('');
  return characters.length > MAX_QUOTED ? `${start}…` : start;
}
