import type { Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import type { Snapshot } from './snapshot.ts';

/** Changes to the settings by which viewers draw any field. */
const FORM_WIDE = new Set<string>([
  'form_resource_replaced',
  'form_drawing_entry_changed',
  'form_redraw_requested',
  'form_redraw_stopped',
  'form_style_changed',
]);

/** Changes to a field that can show wherever it has a widget. */
const FIELD_WIDE = new Set<string>([
  'field_removed',
  'field_moved',
  'field_entry_changed',
  'field_name_repeated',
  'signature_changed',
]);

/** A change to the form, or to a whole field, once for each page on which it can show. */
export function onEachPage({ before, after }: Comparison, change: Change): Change[] {
  const { code, params } = change.finding;
  // MuPDF stops drawing other fields too once it meets a loop of parents.
  const isNewParent = 'key' in params && params.key === 'Parent';
  const name = 'field' in params && !isNewParent ? params.field : undefined;
  const isFieldWide = FIELD_WIDE.has(code) || (code === 'field_added' && change.kind === 'content');
  if (change.box || !(FORM_WIDE.has(code) || isFieldWide)) return [change];
  const pages = new Set([...pagesOfWidgets(before, name), ...pagesOfWidgets(after, name)]);
  if (pages.size === 0) return [change];
  return [...pages].sort((a, b) => a - b).map((page) => ({ ...change, page }));
}

const pagesByName = new WeakMap<Snapshot, Map<string | undefined, Set<number>>>();

/** The pages that show a field or one below it. Without a name, those that show any field. */
function pagesOfWidgets(snapshot: Snapshot, name: string | undefined): Iterable<number> {
  const index = pagesByName.get(snapshot) ?? indexOf(snapshot);
  pagesByName.set(snapshot, index);
  return index.get(name) ?? [];
}

function indexOf({ owners, listedOn }: Snapshot): Map<string | undefined, Set<number>> {
  const index = new Map<string | undefined, Set<number>>();
  for (const [widget, owner] of owners) {
    const names = [undefined, owner.name];
    for (let above = owner.parent; above; above = above.parent) names.push(above.name);
    for (const name of names) {
      const pages = index.get(name) ?? new Set<number>();
      for (const { number } of listedOn.get(widget) ?? []) pages.add(number);
      index.set(name, pages);
    }
  }
  return index;
}
