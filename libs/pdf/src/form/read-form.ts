import type { Placement } from '../document/geometry.ts';
import { withRoles } from '../request/turn.ts';
import type { Signable } from '../sign/signable.ts';
import type { Dict } from '../syntax/objects.ts';
import { isAdditionName } from './additions.ts';
import { readControls } from './controls.ts';
import { whyNoFilling, whySignedShut } from './fill-rights.ts';
import type { Form, FormField } from './form.ts';
import { withNearbyLabels } from './nearby-labels.ts';

/** So many pages are searched for widgets in a file without a form. */
const SEARCHED_PAGES = 100;

/** The document's form, and what a signer may do with it: in a request, the one at `position`. */
export async function readForm(signable: Signable, position?: number): Promise<Form> {
  const { file, pages, allowance, request } = signable;
  const form = await file.dict((await file.catalog()).get('AcroForm'));
  const canFill = !(await whyNoFilling(signable));
  const fields: FormField[] = [];
  for (const control of await readControls(file, pages, signable.fields)) {
    const { field } = control;
    // What an earlier signer added is part of the page to the next one.
    if (field.widgets.length === 0 || (field.readOnly && isAdditionName(field.name))) continue;
    const isShut = field.type === 'signature' ? field.value === true : !canFill;
    const readOnly = field.readOnly || isShut || Boolean(whySignedShut(signable, control));
    fields.push({ ...field, readOnly });
  }
  const labelled = await withNearbyLabels(signable, inReadingOrder(fields));
  return {
    fields: request ? withRoles(labelled, request, position) : labelled,
    hasScripts: await hasScripts(signable),
    hasXfa: Boolean(form?.has('XFA')),
    hasStrayWidgets: !form && (await hasWidgets(signable)),
    canFill,
    canAdd: !allowance.restriction && !(request && position),
  };
}

/** Page by page and row by row. A field is in a row if it starts above the first one's middle. */
function inReadingOrder(fields: FormField[]): FormField[] {
  const placed = fields.flatMap((field) =>
    field.widgets.slice(0, 1).map((box) => ({ field, box })),
  );
  placed.sort((a, b) => a.box.page - b.box.page || a.box.y - b.box.y);
  const rows: { first: Placement; members: typeof placed }[] = [];
  for (const entry of placed) {
    const { page, y, height } = entry.box;
    const row = rows.at(-1);
    const isInRow =
      row?.first.page === page && y < row.first.y + Math.min(height, row.first.height) / 2;
    if (isInRow) row.members.push(entry);
    else rows.push({ first: entry.box, members: [entry] });
  }
  return rows.flatMap(({ members }) =>
    members.sort((a, b) => a.box.x - b.box.x).map(({ field }) => field),
  );
}

async function hasScripts({ file, fields }: Signable): Promise<boolean> {
  if (fields.length === 0) return false;
  const names = await file.dict((await file.catalog()).get('Names'));
  if (names?.has('JavaScript')) return true;
  const runsScript = async (node: Dict): Promise<boolean> => {
    const triggers = await file.dict(node.get('AA'));
    for (const action of [node.get('A'), ...(triggers?.entries.values() ?? [])]) {
      if ((await file.dict(action))?.has('JS')) return true;
    }
    return false;
  };
  for (const { dict } of fields.flatMap((field) => [field, ...field.widgets])) {
    if (await runsScript(dict)) return true;
  }
  return false;
}

async function hasWidgets({ file, pages }: Signable): Promise<boolean> {
  const searched = pages.count <= SEARCHED_PAGES ? await pages.all() : [];
  for (const { dict } of searched) {
    for (const item of await file.array(dict.get('Annots'))) {
      if ((await file.name((await file.dict(item))?.get('Subtype'))) === 'Widget') return true;
    }
  }
  return false;
}
