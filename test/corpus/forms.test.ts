import { openSignable, PdfFile, readFields, readForm } from '@freesign/pdf';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PageTree } from '../../libs/pdf/src/document/pages.ts';
import { readControls } from '../../libs/pdf/src/form/controls.ts';
import { CORPUS, manifest, sampled, saved } from '../support/files.ts';
import { expectPyHankoAccepts, pyHanko, tool } from '../support/judges.ts';
import { useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';
import { changedPixels, VIEWERS } from '../support/viewers.ts';

const server = useServer();
const FORMS = [...manifest('unsigned'), ...manifest('signed')].filter(
  ({ traits, verdict = 'valid' }) =>
    verdict === 'valid' && traits.some((trait) => trait.startsWith('acroform-')),
);
const ADDITIONS = ['text', 'date', 'tick', 'initials', 'signature'].map((kind, i) => ({
  kind,
  text: kind === 'text' ? 'Seen by Zoë' : undefined,
  placement: { page: 1, x: 0.05 + i * 0.18, y: 0.97, width: 0.17, height: 0.025 },
}));

const formOf = async (bytes) => readForm(await openSignable(bytesSource(bytes)));

/** By name, also in a file that takes no further signature. */
async function fieldsOf(bytes) {
  const file = await PdfFile.open(bytesSource(bytes));
  const controls = await readControls(file, await PageTree.of(file), await readFields(file));
  return new Map(controls.map(({ field }) => [field.name, field]));
}

/** Something else than the field holds. */
function sampleFor({ type, value, options, multiline, multiple, maxLength, widgets }) {
  const others = options.filter((option) => option.value.trim() && !value.includes(option.value));
  if (type === 'checkbox') return !value;
  if (type === 'list' && others.length)
    return others.slice(multiple ? -2 : -1).map((option) => option.value);
  if (type !== 'text') return others.at(-1)?.value;
  if (multiline && widgets[0].height > 0.04) return 'Flat 4\nŁódź\nЖук';
  return (widgets[0].width > 0.08 ? 'Zoë Ж 47' : '47').slice(0, maxLength);
}

async function expectAccepted(path, out, isSigned) {
  if (!isSigned) return expectPyHankoAccepts(server.caFile, [{ path: out, original: path }]);
  const [before, after] = await pyHanko(server.caFile, path, out);
  expect(after.at(-1)).toMatchObject({ intact: true, valid: true });
  // pyHanko takes the untouched appearance of a field that this file's author locks for a change.
  if (!path.endsWith('fieldmdp-lock-b-lt.pdf')) expect(after.at(-1).why).toBeNull();
  for (const [i, { allowed }] of before.entries())
    if (allowed) expect(after[i]).toMatchObject({ allowed, why: null });
}

it.each(sampled(FORMS))('fills in and signs $file', async ({ path, verdict }) => {
  const original = readFileSync(path);
  const form = await formOf(original);
  const open = form.fields.filter(
    (field) => !field.readOnly && field.type !== 'signature' && sampleFor(field) !== undefined,
  );
  const fill = Object.fromEntries(open.map((field) => [field.name, sampleFor(field)]));
  const additions = form.canAdd ? ADDITIONS : [];
  const place = form.fields.find(({ type, readOnly }) => type === 'signature' && !readOnly);
  const target = place ? { field: place.name } : { invisible: true };
  const { pdf } = await signBytes(server, original, { fill, additions, target });
  const out = saved(pdf);

  const report = await verifyPdf(bytesSource(pdf));
  expect([report.verdict, report.signatures.at(-1).checks.evidence.state]).toEqual(['valid', 'ok']);
  await expectAccepted(path, out, Boolean(verdict));
  const after = await fieldsOf(pdf);
  for (const { name } of open)
    expect(after.get(name)).toMatchObject({ name, value: fill[name], readOnly: true });
  const { stdout } = await tool('qpdf', ['--json', '--json-key=acroform', out]);
  const values = new Map(JSON.parse(stdout).acroform.fields.map((f) => [f.fullname, f.value]));
  for (const { name } of open.filter(({ type }) => type === 'text'))
    expect([name, values.get(name)]).toEqual([name, `u:${fill[name]}`]);

  const page = open[0]?.page ?? 1;
  const onPage = (boxes) => boxes.filter((box) => box.page === page);
  const mustChange = onPage([
    ...open.flatMap(({ name, widgets }) =>
      widgets
        .filter(({ option }) => option === undefined || option === fill[name])
        .map((box) => ({ ...box, name })),
    ),
    ...additions.map(({ kind, placement }) => ({ ...placement, name: kind })),
  ]);
  const boxes = [...mustChange, ...onPage(form.fields.flatMap(({ widgets }) => widgets))];
  for (const [viewer, show] of Object.entries(VIEWERS)) {
    const { inside, outside } = changedPixels(await show(path, page), await show(out, page), boxes);
    const unseen = mustChange.filter((_, i) => inside[i] < 3).map(({ name }) => name);
    expect({ viewer, unseen, outside }).toEqual({ viewer, unseen: [], outside: 0 });
  }
});

it('keeps a comment that has no appearance in view', async () => {
  const path = join(CORPUS, 'faults/comment-without-appearance.pdf');
  const { pdf } = await signBytes(server, readFileSync(path), { target: { invisible: true } });
  for (const show of [VIEWERS.PDFium, VIEWERS.Poppler])
    expect(changedPixels(await show(path, 1), await show(saved(pdf), 1), []).outside).toBe(0);
});

it('tells of widgets that belong to no form', async () => {
  const form = await formOf(readFileSync(join(CORPUS, 'faults/widgets-without-form.pdf')));
  expect(form).toMatchObject({ fields: [], hasStrayWidgets: true });
});
