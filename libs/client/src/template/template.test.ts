import { readFileSync } from 'node:fs';
import { bytesSource, PdfFile, SENDER, validationRevision } from '@freesign/pdf';
import { fonts } from '../../../../test/support/files.ts';
import { simplePdf, stream } from '../../../../test/support/pdfs.ts';
import { openDocument, OWN_FORM } from '../../../../test/support/prepared.ts';
import { prepareToSend } from '../request/send-request.ts';
import { blanksOf } from './blanks.ts';
import { draftFromTemplate } from './draft-from-template.ts';
import { documentNameOf, findTemplate, openTemplate, templateOfRecord } from './template.ts';

const EXPORTED = readFileSync('test/support/libreoffice/lease.pdf');
const open = (bytes) => openTemplate(bytesSource(bytes), { fonts });
const person = (role?) => ({ role, name: 'Ada', email: 'ada@example.com' });
const text = (label, position, row, more = {}) => ({
  type: 'text',
  label,
  position,
  placement: { page: 1, x: 0.1, y: 0.3 + row * 0.05, width: 0.3, height: 0.03 },
  ...more,
});
const PLAN = {
  roles: [{ name: 'Landlord', isSender: true }, { name: 'Tenant' }],
  fields: [
    text('Rent', SENDER, 0, { value: '900' }),
    text('Phone', 1, 1),
    text('Phone', 2, 2),
    text('Pets', 2, 3, { type: 'checkbox' }),
    text('Floor', 2, 4, { type: 'dropdown', options: ['Ground', 'Top'] }),
    text('Date signed', 2, 5, { type: 'date' }),
  ],
  title: 'Lease',
  order: 'any',
};
const saved = async (pdf, plan = PLAN) =>
  Buffer.concat([pdf, await (await openDocument(pdf)).templateTail(plan)]);
const ME = { senderName: 'Lee', senderEmail: 'lee@example.com' };
const drafted = (more, plan = PLAN) =>
  draftFromTemplate(templateOfRecord(plan), { ...ME, signers: [person('tenant')], ...more });
const refusal = (code, words) =>
  expect.objectContaining({ code, message: expect.stringContaining(words) });

describe("a template's file", () => {
  it('gives back its plan, and the document without it', async () => {
    const pdf = simplePdf();
    const { template, source, isSaved } = await open(await saved(pdf));
    expect(isSaved).toBe(true);
    expect(template).toEqual(templateOfRecord(PLAN));
    expect(Buffer.from(await source.read(0, source.size))).toEqual(pdf);
  });

  it('keeps no member that the format lacks, such as a person or a key', async () => {
    const roles = [{ name: 'Tenant', email: 'ada@example.com' }];
    const file = await saved(simplePdf(), { roles, fields: [], recipient: 'age1x' });
    expect(JSON.stringify(await findTemplate(bytesSource(file)))).not.toMatch(/ada@|age1/);
  });

  it('is not made of a request, or with a field that no request could have', async () => {
    const pdf = simplePdf();
    const { file } = await prepareToSend(await openDocument(pdf), drafted({}));
    await expect(saved(Buffer.concat([pdf, file.tail]))).rejects.toEqual(
      refusal('template_of_request', 'original'),
    );
    const fields = [text('Floor', 1, 0, { type: 'dropdown', options: [] })];
    await expect(saved(pdf, { ...PLAN, fields })).rejects.toEqual(
      refusal('invalid_field', 'Floor'),
    );
  });

  it('is refused once another program has changed it', async () => {
    const file = await saved(simplePdf());
    const edited = Buffer.from(file.toString('latin1').replace('900 a', '100 a'), 'latin1');
    await expect(open(edited)).rejects.toEqual(refusal('template_changed', 'Another program'));
    const appended = await validationRevision(
      await PdfFile.open(bytesSource(file)),
      [new Uint8Array(4)],
      [],
    );
    await expect(open(Buffer.concat([file, appended]))).rejects.toEqual(
      refusal('template_changed', 'Another program'),
    );
  });

  const whole = { version: 1, documentLength: 1, documentSha256: '', ...PLAN };
  it.each([
    ['{', 'damaged'],
    ['null', 'damaged'],
    [JSON.stringify({ ...whole, version: 2 }), 'newer version'],
    [JSON.stringify({ ...whole, roles: [] }), 'damaged'],
    [JSON.stringify({ ...whole, fields: [text('A', 3, 0)] }), 'damaged'],
    [JSON.stringify({ ...whole, fields: [text({}, 1, 0)] }), 'damaged'],
  ])('refuses a record that it cannot read (%#)', async (json, words) => {
    const pdf = simplePdf({ catalog: '/FreeSignTemplate 9 0 R', objects: { 9: stream(json) } });
    await expect(open(pdf)).rejects.toEqual(refusal('template_unreadable', words));
  });

  it.each(['Lease.template.pdf', 'Lease.template (2).pdf', 'Lease.pdf'])(
    'sends %s as Lease.pdf',
    (name) => expect(documentNameOf(name)).toBe('Lease.pdf'),
  );
});

describe('a draft from a template', () => {
  const owners = ({ fields }) => fields.map(({ position, value }) => [position, value]);

  it("casts the sender, takes the template's terms, and makes given values the sender's", () => {
    const values = { ' RENT: ': '0950', 'tenant phone': '+49 1', Pets: 'No ', Floor: 'top' };
    const draft = drafted({ values });
    expect(draft).toMatchObject({ title: 'Lease', order: 'any', unfilled: [] });
    expect(draft.signers.map(({ email }) => email)).toEqual(['lee@example.com', 'ada@example.com']);
    expect(owners(draft)).toEqual([
      [SENDER, '0950'],
      [1, undefined],
      [SENDER, '+49 1'],
      [SENDER, false],
      [SENDER, 'Top'],
      [2, undefined],
    ]);
  });

  it('changes nothing for an empty value', () => {
    expect(drafted({ values: { Rent: '', Floor: ' ' } })).toEqual(drafted({}));
  });

  it('gives the one open role to a signer without a role', () => {
    expect(drafted({ signers: [person()] }).signers[1].role).toBe('Tenant');
  });

  it('has a label of its own for every blank', () => {
    const fields = [...PLAN.fields, text('Text', 2, 6), text('Text', 2, 7)];
    const labels = blanksOf(templateOfRecord({ ...PLAN, fields })).map(({ label }) => label);
    expect(labels.join()).toBe('Rent,Landlord Phone,Tenant Phone,Pets,Floor,Text 1,Text 2');
    const draft = drafted({ values: { 'Text 2': 'b' } }, { ...PLAN, fields });
    expect(owners(draft).slice(-2)).toEqual([
      [2, undefined],
      [SENDER, 'b'],
    ]);
  });

  it.each([
    [{ values: { Phone: '1' } }, 'field_ambiguous', '"Landlord Phone", "Tenant Phone"'],
    [{ values: { Rnet: '1' } }, 'field_not_found', '"Rent"'],
    [{ values: { 'Date signed': '2019' } }, 'field_not_found', 'Date signed'],
    [{ values: { Floor: 'Cellar' } }, 'invalid_field_value', '"Ground", "Top"'],
    [{ values: { Pets: 'maybe' } }, 'invalid_field_value', 'yes or no'],
    [{ values: { Rent: '1', rent: '2' } }, 'invalid_field_value', 'two values'],
    [{ signers: [person('Tennant')] }, 'role_without_signer', '"Tenant"'],
    [{ senderEmail: undefined, signers: [person(), person()] }, 'role_without_signer', 'Landlord'],
  ])('refuses %j', (more, code, words) => {
    expect(() => drafted(more)).toThrow(refusal(code, words));
  });

  it("fills a form's own fields, and leaves the rest to a sole signer", async () => {
    const { template, document } = await open(OWN_FORM);
    const { label, fields } = blanksOf(template).find(({ type }) => type === 'text');
    const draft = draftFromTemplate(template, {
      ...ME,
      signers: [person()],
      values: { [label]: '7' },
    });
    const { file } = await prepareToSend(document, draft);
    const form = await (await document.extendedBy(file.tail)).form();
    const left = template.fields.map(({ existing }) =>
      form.fields.some(({ name }) => name === existing),
    );
    expect(left).toEqual(template.fields.map((_, i) => !fields.includes(i)));
  });
});

describe('a PDF that LibreOffice exported', () => {
  it('has its tags found, though they are split across runs and lines', async () => {
    const { template } = await open(EXPORTED);
    expect(template.roles).toEqual(['Tenant', 'Landlord']);
    expect(
      template.fields.map(({ type, role, label, tags }) => [type, role, label, tags.length]),
    ).toEqual([
      ['text', 'Sender', 'Monthly rent', 1],
      ['text', 'Sender', 'Monthly rent', 1],
      ['text', 'Tenant', 'Office phone', 1],
      ['text', 'Tenant', 'Nächste Angehörige', 2],
      ['checkbox', 'Tenant', 'Parking', 1],
      ['dropdown', 'Tenant', 'Floor', 1],
      ['signature', 'Landlord', 'Signature', 1],
      ['signature', 'Tenant', 'Signature', 1],
      ['date', 'Landlord', 'Date signed', 1],
      ['date', 'Tenant', 'Date signed', 1],
    ]);
  });

  it("asks for the sender's value, and writes it in every place", async () => {
    const { template } = await open(EXPORTED);
    const use = { ...ME, signers: [person('Tenant'), person('Landlord')] };
    expect(() => draftFromTemplate(template, use)).toThrow(
      refusal('field_required', 'Monthly rent'),
    );
    const { fields } = draftFromTemplate(template, { ...use, values: { 'monthly rent': '900' } });
    expect(fields.filter(({ position }) => position === SENDER).map(({ value }) => value)).toEqual([
      '900',
      '900',
    ]);
  });
});

describe('languages', () => {
  const planIn = (language) => ({ ...PLAN, roles: [PLAN.roles[0], { name: 'Tenant', language }] });

  it("gives a signer their role's, unless they have their own", async () => {
    const { template } = await open(await saved(simplePdf(), planIn('ja')));
    const languageOf = (signer) =>
      draftFromTemplate(template, { ...ME, signers: [signer] }).signers[1].language;
    expect([languageOf(person()), languageOf({ ...person(), language: 'de' })]).toEqual([
      'ja',
      'de',
    ]);
  });

  it('opens a template whose language this version lacks', async () => {
    const { template } = await open(await saved(simplePdf(), planIn('tlh')));
    expect(template).toEqual(templateOfRecord(PLAN));
  });

  it.each([
    [['ja', 'ja'], '署名が必要な文書'],
    [['ja', undefined], 'Dokument zur Unterschrift'],
    [['en'], 'Document to sign'],
  ])('titles a German request to %j as %s', async (languages, title) => {
    const others = languages.map((language) => ({ ...person(), language }));
    const signers = [{ name: 'Lee', email: ME.senderEmail }, ...others];
    const typed = { senderName: 'Lee', language: 'de', signers, fields: [] };
    const { draft } = await prepareToSend(await openDocument(simplePdf()), typed);
    expect(draft.title).toBe(title);
  });
});
