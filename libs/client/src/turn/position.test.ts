import { randomBytes } from 'node:crypto';
import { PdfFile, readRequestRecord } from '@freesign/pdf';
import {
  formPdf,
  GEOMETRIES,
  ODD_FILES,
  simplePdf,
  updated,
  widget,
} from '../../../../test/support/pdfs.ts';
import {
  fillFor,
  openDocument,
  OWN_FORM,
  prepareFrom,
  TAGGED_LEASE,
  textAt,
} from '../../../../test/support/prepared.ts';
import { bytesSource, intentForPosition, settleIntent } from '../index.ts';
import { rehearsalPlan } from '../signature-plan.ts';

const PERSON = { name: 'Test Signer', email: 'signer@example.com' };
const BOX = { page: 1, x: 0.1, y: 0.5, width: 0.3, height: 0.03 };
const proposalsOf = async (pdf) => (await openDocument(pdf)).proposals();
const recordOf = async (pdf) => readRequestRecord(await PdfFile.open(bytesSource(pdf)));

/** A turn's revision without a seal. It has passed the verifier's rules for revisions. */
async function turn(pdf, position, choices = {}) {
  const document = await openDocument(pdf);
  const asked = intentForPosition(await document.summary(), position, { ...PERSON, ...choices });
  const { bytes } = await document.prepare(
    await rehearsalPlan(await settleIntent(document, asked)),
  );
  return Buffer.concat([pdf, bytes]);
}

describe('proposals', () => {
  it('come from tags, with roles whatever their case', async () => {
    const { roles, fields } = await proposalsOf(TAGGED_LEASE);
    expect(roles).toEqual(['First', 'Second']);
    expect(
      fields.map(({ type, role, label, required, options = [] }) =>
        [type, role, label, required, ...options].join(),
      ),
    ).toEqual([
      'name,First,Name,true',
      'text,First,Phone,true',
      'checkbox,First,Parking,false',
      'radio,Second,Pets,true,None,A cat',
      'dropdown,Second,Floor,true,Ground,Top',
      'radio,Second,Payment,true,Monthly,Yearly',
      'multiline,Second,Notes,true',
      'signature,First,Signature,true',
      'signature,Second,Signature,true',
      'date,First,Date signed,true',
      'date,Second,Date signed,true',
      'initials,Second,Initials,true',
    ]);
  });

  it.each([
    [
      'out of order',
      textAt(100, 700, 'Tenant:Phone}}') + textAt(72, 500, 'Rent') + textAt(72, 700, '{{text:'),
      1,
    ],
    ['with a gap', 'BT /F1 11 Tf 72 700 Td [({{te) -300 (xt:Tenant:Phone}})] TJ ET', 1],
    ['over two lines', textAt(400, 700, 'Call {{text:Tenant:') + textAt(72, 686, 'Phone}} now'), 2],
  ])('find a tag that is drawn %s', async (_, content, lines) => {
    const { fields } = await proposalsOf(simplePdf({ content }));
    expect(fields).toMatchObject([{ type: 'text', role: 'Tenant', label: 'Phone' }]);
    expect(fields[0].tags).toHaveLength(lines);
  });

  it('take other braces, and halves that are far apart, for text', async () => {
    const content =
      textAt(72, 700, '{{rent:Tenant}} {{text:}} {{text:Tenant') + textAt(72, 300, '}}');
    expect((await proposalsOf(simplePdf({ content }))).fields).toEqual([]);
  });

  it('come from lines and from the form where there are no tags', async () => {
    const lined = simplePdf({ content: textAt(72, 300, 'Signature: ______________________') });
    expect((await proposalsOf(lined)).fields).toMatchObject([
      { source: 'line', type: 'signature' },
    ]);
    expect((await proposalsOf(formPdf())).fields).toMatchObject([
      { source: 'form', existing: 'Rent', type: 'text', value: '900' },
      { source: 'form', existing: 'Tenant', type: 'signature' },
    ]);
  });
});

describe('a prepared file', () => {
  it('has another hash each time, and records its own length', async () => {
    const [one, two] = [await prepareFrom(simplePdf()), await prepareFrom(simplePdf())];
    expect(one.record.salt).not.toBe(two.record.salt);
    expect(one.sha256).toBe((await (await openDocument(one.pdf)).summary()).sha256);
    expect(await recordOf(await turn(one.pdf, 2))).toEqual({
      ...one.record,
      preparedLength: one.pdf.length,
    });
    expect(await recordOf(simplePdf())).toBeUndefined();
  });

  it('keeps its record when a later revision replaces or drops it', async () => {
    const { pdf, record } = await prepareFrom(simplePdf());
    const forged = JSON.stringify({ ...record, roles: record.roles.slice(0, 1) });
    const entries = `/FreeSignRequest (${forged}) /FreeSignPreparedLength ${pdf.length}`;
    for (const rest of [entries, ''])
      expect(
        await recordOf(updated(pdf, { 1: `<< /Type /Catalog /Pages 2 0 R ${rest} >>` })),
      ).toEqual(record);
  });

  it('says so where its record is of a newer version', async () => {
    const withLength = (length) =>
      simplePdf({ catalog: `/FreeSignRequest ({"version":2}) /FreeSignPreparedLength ${length}` });
    await expect(recordOf(withLength(withLength(100).length))).rejects.toThrow('newer version');
  });

  it('serves as a template, with one record page', async () => {
    const first = await prepareFrom(TAGGED_LEASE);
    const again = await prepareFrom(first.pdf);
    const shape = ({ roles }) =>
      roles.map(({ name, fields }) => [name, fields.map(({ type }) => type).sort()]);
    expect(shape(again.record)).toEqual(shape(first.record));
    const signed = await turn(again.pdf, 1, { fill: fillFor(again.record, 1, { Phone: '1' }) });
    expect(await (await openDocument(signed)).summary()).toMatchObject({
      pageCount: 2,
      request: again.record,
    });
  });

  it.each([
    ...Object.entries(ODD_FILES),
    ...GEOMETRIES.map((page) => [page, () => simplePdf({ page })]),
  ])('can be signed by both: %s', async (_, make) => {
    const fields = [{ type: 'text', position: 0, placement: BOX, value: 'Flat 4' }];
    const { pdf, record } = await prepareFrom(make(), { fields, change: () => false });
    expect(await recordOf(await turn(await turn(pdf, 2), 1))).toEqual(record);
  });

  it.each([
    [{ position: 3 }, 'belongs to nobody'],
    [{ type: 'stamp' }, 'is one of'],
    [{ type: 'signature', position: 0 }, 'needs a signer'],
    [{ type: 'dropdown', options: ['A', 'A'] }, 'options that differ'],
    [{ existing: 'nothing' }, 'no field named'],
    [{ placement: { ...BOX, page: 2 } }, 'no page 2'],
    [{ placement: { ...BOX, x: 0.9 } }, 'lie on the page'],
    [{ type: 'date', placement: { ...BOX, width: 0.02, height: 0.01 } }, 'too small'],
    [{ position: 0, value: 'word '.repeat(400) }, 'does not fit'],
  ])('is refused, naming the field, for %j', async (wrong, words) => {
    const good = { type: 'text', position: 1, placement: BOX };
    const fields = [good, { ...good, label: 'Odd', ...wrong }];
    await expect(prepareFrom(simplePdf(), { fields })).rejects.toMatchObject({
      index: 1,
      message: expect.stringMatching(new RegExp(`^"Odd".*${words}`)),
    });
  });

  it('takes only signatures once it is signed', async () => {
    const signed = await turn((await prepareFrom(simplePdf(), { signers: 1 })).pdf, 1);
    const fields = [{ type: 'date', position: 1, placement: BOX }];
    await expect(prepareFrom(signed, { fields })).rejects.toMatchObject({
      code: 'fields_not_allowed',
    });
    const { pdf, record } = await prepareFrom(signed);
    expect(await recordOf(await turn(pdf, 2))).toEqual(record);
  });
});

it('refuses a signature field whose lock would shut the other signers out', async () => {
  const document = await openDocument(formPdf({ signature: '/Lock << /Action /All >>' }));
  const intent = await settleIntent(document, { ...PERSON, target: { invisible: true } });
  const signed = await document.extendedBy(
    (await document.prepare(await rehearsalPlan(intent))).bytes,
  );
  const fields = [{ type: 'signature', position: 1, placement: BOX, existing: 'Tenant' }];
  await expect(signed.prepareRequest({ roles: [{}, {}], fields })).rejects.toThrow('other signers');
});

describe('a turn', () => {
  it('fills a field that its author made lower than any text', async () => {
    const objects = { 6: widget('Rent', 'Tx', '72 600 272 604') };
    const { pdf } = await prepareFrom(formPdf({ objects }));
    const { fields } = await (
      await openDocument(await turn(pdf, 1, { fill: { Rent: '950' } }))
    ).form();
    expect(fields[0]).toMatchObject({ name: 'Rent', value: '950' });
  });

  it("opens only the signer's own fields", async () => {
    const { fields, canAdd } = await (
      await openDocument((await prepareFrom(TAGGED_LEASE)).pdf)
    ).form(1);
    const open = fields.filter(({ readOnly }) => !readOnly).map(({ label }) => label);
    expect([open, canAdd]).toEqual([['Phone', 'Parking', 'Signature'], false]);
  });

  it.each([
    [1, { Phone: ' ' }, 'field_required'],
    [1, { Phone: '1', 'Date signed': '1 January 2019' }, 'field_read_only'],
    [2, { Floor: 'Top' }, 'field_read_only'],
  ])("refuses role %i's values %j from the first signer", async (owner, values, code) => {
    const { pdf, record } = await prepareFrom(TAGGED_LEASE);
    await expect(turn(pdf, 1, { fill: fillFor(record, owner, values) })).rejects.toMatchObject({
      code,
    });
  });

  it('cannot be taken twice, nor in a file that was not prepared', async () => {
    const { pdf } = await prepareFrom(OWN_FORM);
    await expect(turn(await turn(pdf, 2), 2)).rejects.toThrow('signed or locked already');
    await expect(turn(simplePdf(), 1)).rejects.toThrow('not prepared for signer 1');
  });

  it('stays under 300 kB with a long drawn signature in a hundred places', async () => {
    const fields = Array.from({ length: 100 }, (_, i) => ({
      type: 'signature',
      position: 1,
      placement: {
        page: 1,
        x: (i % 10) / 10,
        y: 0.3 + Math.floor(i / 10) / 20,
        width: 0.08,
        height: 0.02,
      },
    }));
    const { pdf } = await prepareFrom(simplePdf(), { fields });
    const strokes = [Array.from({ length: 2000 }, (_, i) => [i / 2000, Math.sin(i * i) / 2 + 0.5])];
    const signed = await turn(pdf, 1, { mark: { kind: 'drawn', strokes, aspect: 3 } });
    expect(signed.length - pdf.length).toBeLessThan(300_000);
  });

  it('stays under 300 kB with a photo that does not compress', async () => {
    const { pdf } = await prepareFrom(simplePdf());
    const picture = { width: 900, height: 300, rgba: new Uint8Array(randomBytes(900 * 300 * 4)) };
    const signed = await turn(pdf, 1, { mark: { kind: 'image', picture } });
    expect(signed.length - pdf.length).toBeLessThan(300_000);
  });
});
