import { LocalDocument, bytesSource } from '@freesign/client';
import { readFileSync } from 'node:fs';
import { choose, downloadPath, signAsItIs, useBrowser } from '../support/browser.ts';
import { fonts, manifest } from '../support/files.ts';
import { expectPyHankoAccepts } from '../support/judges.ts';
import { useServer } from '../support/server.ts';

const server = useServer();
const open = useBrowser(server);

/** Of each type in a form, so that a tax form's hundreds of fields do not take minutes. */
const PER_TYPE = 3;

async function fieldsOf(path, password) {
  const document = await LocalDocument.open(bytesSource(readFileSync(path)), { fonts, password });
  return (await document.form()).fields;
}

/** Enters something new in the field as a person would, and returns the value that it must have. */
async function fillIn(page, { name, type, value, options, widgets, editable }) {
  const places = page.locator(`[data-field=${JSON.stringify(name)}]`);
  const control = places.locator('input, textarea, select').first();
  const other = options.find((option) => option.value && ![value].flat().includes(option.value));
  if (type === 'checkbox') return control.setChecked(!value).then(() => !value);
  if (type === 'text' || editable) return control.fill('7').then(() => '7');
  if (!other) return value;
  if (type === 'radio') {
    const index = widgets.findIndex(({ option }) => option === other.value);
    await places.nth(index).locator('input').check();
  } else await control.selectOption(other.value);
  return type === 'list' ? [other.value] : other.value;
}

it('fills in and signs every form of the corpus', async () => {
  const page = await open();
  const signed = [];
  for (const { file, path, password, expect: expected } of manifest('unsigned')) {
    if (expected === 'refused') continue;
    const fields = (await fieldsOf(path, password)).filter(
      ({ type, readOnly }) => type !== 'signature' && !readOnly,
    );
    if (fields.length === 0) continue;
    await page.goto('/');
    await choose(page, path, password);
    await page.locator('[data-shown="1"]').waitFor();
    const entered = {};
    for (const field of fields) {
      if (fields.filter(({ type }) => type === field.type).indexOf(field) < PER_TYPE)
        entered[field.name] = await fillIn(page, field);
    }

    await signAsItIs(page, server);
    const result = await downloadPath(page);
    const values = (await fieldsOf(result, password)).map(({ name, value }) => [name, value]);
    expect({ file, values: Object.fromEntries(values) }).toMatchObject({ file, values: entered });
    signed.push({ path: result, password, original: path });
  }
  expect(signed.length).toBeGreaterThanOrEqual(12);
  await expectPyHankoAccepts(server.caFile, signed);
}, 400_000);
