import { loadTranslator } from '@freesign/messages';
import { bytesSource } from '@freesign/pdf';
import { listOf, OFFER } from '../../../../test/support/bulk.ts';
import { fonts } from '../../../../test/support/files.ts';
import { simplePdf } from '../../../../test/support/pdfs.ts';
import { TAGGED_LEASE, textAt } from '../../../../test/support/prepared.ts';
import { openTemplate } from '../template/template.ts';
import { byMessage, checkBulk, isToSend, withinLimits, type BulkPlan } from './check-bulk.ts';
import type { BulkEntry } from './journal.ts';
import { readCsv } from './read-csv.ts';
import { draftOfRow, type BulkTerms } from './rows.ts';
import type { BulkWording } from './wording.ts';

interface Given {
  pdf?: Uint8Array;
  terms?: Partial<BulkTerms>;
  entries?: BulkEntry[];
  ignoredColumns?: string[];
  wording?: BulkWording;
}

async function check(list: string, given: Given = {}): Promise<BulkPlan> {
  const { pdf = OFFER, terms, entries = [], ignoredColumns, wording } = given;
  return checkBulk({
    ...(await openTemplate(bytesSource(pdf), { fonts })),
    server: 'http://localhost',
    table: await readCsv(Buffer.from(list)),
    terms: { senderName: 'Lee', senderEmail: 'lee@example.com', signers: [], ...terms },
    journal: { entries: () => Promise.resolve(entries), save: () => Promise.reject(new Error()) },
    ignoredColumns,
    wording,
  });
}

const problemsOf = (plan: BulkPlan): string[] => [
  ...plan.problems,
  ...byMessage(plan.rows, 'problems'),
];

it.each([
  'name,email,Monthly rent\nAda King,ada@example.com,007',
  ' MONTHLY_RENT ,E-Mail Address,Full Name\n007,Ada@Example.com,Ada  King',
  'tenant name,TenantEmail,Monthly rent:\nAda King,mailto:ada@example.com,007',
  ',First name,Last name,email,Monthly rent,\n,Ada,King,ada@example.com,007,',
])('finds the signer and the value in %j', async (list) => {
  const plan = await check(list);
  expect(problemsOf(plan)).toEqual([]);
  expect(plan.rows).toMatchObject([
    {
      signers: [{ role: 'Tenant', name: 'Ada King', email: 'ada@example.com' }],
      values: [['Monthly rent', '007']],
    },
  ]);
});

it("gives every problem of every row, under the spreadsheet's row numbers", async () => {
  const plan = await check(
    [
      'name,email,Monthly rent,Parking',
      'Ada,ada@example.com,900,yes',
      `,not-an-address,${'9'.repeat(900)},perhaps`,
      'Bo,bo@example.com,,',
      'Cy,cy@example.com,,',
      'Ada,ADA@example.com,900,yes',
      'Di,di@example.com,1,no,200',
      'Ed,ed@example.com,#N/A,',
    ].join('\n'),
  );
  expect(problemsOf(plan)).toEqual(
    [
      /^Row 3: "name" is empty/,
      /^Row 3: email "not-an-address": This is not an email address/,
      /^Row 3: .*"Parking" is a checkbox/,
      /^Row 3: "Monthly rent" on page 1: .*fit/,
      /^Rows 4–5: .*"Monthly rent" is for the sender/,
      /^Row 6: It is the same as row 2/,
      /^Row 7: Column E has a value and no heading/,
    ].map((pattern) => expect.stringMatching(pattern) as string),
  );
  expect(plan.rows.filter(isToSend).map(({ number }) => number)).toEqual([2, 8]);
  expect(byMessage(plan.rows, 'warnings')).toEqual([expect.stringMatching(/^Row 8: .*#N\/A/)]);
});

it.each([
  ['name,email,Monthly rent,Flat', /No field is called "Flat". The template has "Monthly rent"/],
  ['name,email,Monthly rent,Boss name,Boss email', /No field is called "Boss name", "Boss email"/],
  ['name,email,Monthly rent,monthly rent', /columns C and D are both/],
  ['name,email,Monthly rent,Name', /columns A and D are both/],
  ['name,mail,Monthly rent', /needs the columns "name", "email". It has "name", "mail"/],
  ['name,email,Parking', /"Monthly rent" is for the sender/],
])('refuses the whole of a list with the headings %s', async (headings, cause) => {
  const { problems } = await check(`${headings}\nAda,ada@example.com,1`);
  expect(problems).toEqual([expect.stringMatching(cause)]);
});

it('leaves out a column when asked, and takes a value for all where a row has none', async () => {
  const list = 'name,email,Monthly rent,Flat\nA,a@example.com,1,4\nB,b@example.com,,5';
  const plan = await check(list, {
    ignoredColumns: ['flat'],
    terms: { values: [['monthly RENT', '2']] },
  });
  const valuesOf = (row): unknown[] =>
    draftOfRow(plan.job, row).fields.flatMap(({ value }) => value ?? []);
  expect([problemsOf(plan), plan.rows.map(valuesOf)]).toEqual([[], [['1'], ['2']]]);
});

it("has roles sign in the template's order, and gives the list the role that is left", async () => {
  const both = 'Second name,Second email,First name,First email\nB,b@example.com,A,a@example.com';
  const plan = await check(both, { pdf: TAGGED_LEASE });
  expect(draftOfRow(plan.job, plan.rows[0]).signers.map(({ name }) => name)).toEqual(['A', 'B']);
  const signers = [{ role: 'second', name: 'Lee', email: 'lee@example.com' }];
  const one = await check('name,email\nA,a@example.com', { pdf: TAGGED_LEASE, terms: { signers } });
  expect([problemsOf(one), one.signers]).toEqual([[], ['First (from the list)', 'second (Lee)']]);
  const plain = await check(both, { pdf: simplePdf() });
  expect(plain.signers).toEqual(['Second (from the list)', 'First (from the list)']);
});

it('marks the rows that the quotas have no room for', async () => {
  const copies = [{ name: 'C', email: 'c@example.com' }];
  const plan = await check(listOf(['a@b.example', 'b@b.example', 'c@b.example']), {
    terms: { copies },
  });
  const within = (invitations_left: number | null, bytes_left: number): string[] =>
    problemsOf(withinLimits(plan, { email: '', invitations_left, bytes_left }));
  expect(within(6, 1e6)).toEqual([]);
  expect(within(3, 1e6)).toEqual([expect.stringMatching(/^Rows 3–4: You can ask only 3 more/)]);
  expect(within(null, 140_000)).toEqual([expect.stringMatching(/^Row 4: You have room for/)]);
});

it('knows a sent row wherever it has moved, and holds back one that has changed', async () => {
  const [{ ids }] = (await check('name,email,Monthly rent\nA,a@example.com,007')).rows;
  const sent = { requestId: 'req_1', linkToken: 't', at: '2027-01-02T00:00:00Z' };
  const entries: BulkEntry[] = [{ version: 1, ...ids, idempotencyKey: 'k', sent }];
  const moved = 'Monthly rent;email;name\n1;b@example.com;B\n007;a@example.com;A';
  const plan = await check(moved, { entries });
  expect([problemsOf(plan), plan.rows.map(isToSend)]).toEqual([[], [true, false]]);
  expect(problemsOf(await check(moved.replace('007', '7'), { entries }))).toEqual([
    expect.stringMatching(/^Row 3: It was sent on 2027-01-02 with another name or value/),
  ]);
  expect(problemsOf(await check(moved, { entries, terms: { title: 'New' } }))).toEqual([
    expect.stringMatching(/^Row 3: It was sent on 2027-01-02 with another document, title/),
  ]);
});

describe('languages', () => {
  const languagesOf = ({ job, rows }: BulkPlan): unknown[] =>
    rows.map((row) => draftOfRow(job, row).signers.map(({ language }) => language));

  it('reads one by its code or its name, and names the row with one that we lack', async () => {
    const cells = ['de', 'PT-br', '日本語', 'French', 'Polnisch', '简体中文', '', 'nl'];
    const lines = cells.map((cell, i) => `Ada,${i}@example.com,1,${cell}`);
    const plan = await check(['name,email,Monthly rent,Language', ...lines].join('\n'));
    expect(languagesOf(plan).flat()).toEqual([
      'de',
      'pt',
      'ja',
      'fr',
      'pl',
      'zh',
      undefined,
      undefined,
    ]);
    expect(problemsOf(plan)).toEqual([expect.stringMatching(/^Row 9: "nl" is not .* en, es, fr/)]);
  });

  it("puts a role's column before the one for the whole row", async () => {
    const header = 'Tenant name,Tenant email,Witness name,Witness email,Monthly rent';
    const plan = await check(
      `${header},language,Witness language\nA,a@example.com,B,b@example.com,1,it,ar\n` +
        'C,c@example.com,D,d@example.com,1,it,',
    );
    expect(problemsOf(plan)).toEqual([]);
    expect(languagesOf(plan)).toEqual([
      ['it', 'ar'],
      ['it', 'it'],
    ]);
  });

  it('does not take a row for a new one when only its language has changed', async () => {
    const list = 'name,email,Monthly rent,language\nAda,ada@example.com,1,';
    const [before, after] = [await check(list), await check(`${list}de`)];
    expect(after.rows[0].ids).toEqual(before.rows[0].ids);
  });

  it('leaves the column to a field that is called Language', async () => {
    const content = textAt(72, 700, '{{text:Sender:Language}}');
    const pdf = simplePdf({ content });
    const plan = await check('name,email,language\nAda,ada@example.com,Swahili', { pdf });
    expect(problemsOf(plan)).toEqual([]);
    expect(plan.rows[0].values).toEqual([['Language', 'Swahili']]);
  });

  it("says what it finds in the page's words", async () => {
    const wording = { t: await loadTranslator('de', 'listCheck'), errorText: () => 'Falsch.' };
    const plan = await check('name,email,Monthly rent\n,ada@example,1', { wording });
    expect(plan.signers).toEqual(['Tenant (aus der Liste)']);
    expect(plan.rows[0].problems).toEqual(['„name“ ist leer.', 'email „ada@example“: Falsch.']);
  });
});
