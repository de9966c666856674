import { Api, intentForTurn, LocalDocument } from '@freesign/client';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import { fonts, saved } from '../support/files.ts';
import { expectPyHankoAccepts, textOf, tool } from '../support/judges.ts';
import { simplePdf, stream, TEXT, widget } from '../support/pdfs.ts';
import { field } from '../support/requests.ts';
import { SAMPLES } from '../support/scripts.ts';
import { freesign, newAddress, useServer } from '../support/server.ts';
import { clockAt } from '../support/shifted-clock.js';
import { signBytes, signWithCommand } from '../support/signing.ts';

// Late enough for Kiritimati to be in the next day, and far from this machine's own clock.
const server = useServer(() => clockAt(new Date(Date.now() - 3 * 86_400_000).setUTCHours(12)));

const FORM = simplePdf({
  catalog: '/AcroForm << /Fields [6 0 R 7 0 R 8 0 R 9 0 R 10 0 R] /DA (/Helv 0 Tf 0 g) >>',
  page: '/Annots [6 0 R 7 0 R 8 0 R 9 0 R 10 0 R]',
  objects: {
    6: widget('name', 'Tx', '72 640 272 660', '/TU (Full name) /Ff 2'),
    7: widget('a=b', 'Tx', '72 560 272 620', '/Ff 4096'),
    8: widget('pets', 'Btn', '72 520 86 534', '/AS /Off /AP << /N << /Ja 11 0 R >> >>'),
    9: widget('land', 'Ch', '72 480 272 500', '/Ff 131072 /Opt [[(PT) (Portugal)] (Sweden)]'),
    10: widget('rent', 'Tx', '72 440 272 460', '/Ff 1 /V (900)'),
    11: stream('2 2 10 10 re f', '/Subtype /Form /BBox [0 0 14 14]'),
  },
});
const filling = (...pairs) => pairs.flatMap((pair) => ['--fill', pair]);
const at = (y) => ({ page: 1, x: 0.55, y, width: 0.3, height: 0.03 });

async function valuesOf(path) {
  const { fields } = JSON.parse((await tool('qpdf', ['--json', path])).stdout).acroform;
  return Object.fromEntries(fields.map(({ fullname, value }) => [fullname, value]));
}

it('lists the fields of a form, and none of a plain file', async () => {
  const path = saved(FORM);
  expect(JSON.parse((await freesign(['fields', path, '--json'])).stdout)).toMatchObject([
    { name: 'name', label: 'Full name', type: 'text', page: 1, required: true, value: '' },
    { name: 'a=b', multiline: true, options: [], role: null },
    { name: 'pets', type: 'checkbox', value: false },
    { name: 'land', options: ['PT', 'Sweden'], option_labels: ['Portugal', 'Sweden'] },
    { name: 'rent', value: '900', read_only: true },
  ]);
  const { stdout } = await freesign(['fields', path]);
  expect(stdout).toContain('"name" (Full name): text, page 1, required\n');
  expect(stdout).toContain('  Options: "PT" (Portugal), "Sweden"\n');
  expect((await freesign(['fields', saved(simplePdf()), '--json'])).stdout).toBe('[]\n');
});

it('fills by name and by label, and warns of nothing', async () => {
  const flags = filling('Full name=Ada = A', 'a=b=Flat 4\nRoad', 'pets=yes', 'land=Portugal');
  const { stderr, out, pdf } = await signWithCommand(server, saved(FORM), flags);
  expect(stderr).not.toContain('Warning');
  expect(await valuesOf(out)).toMatchObject({
    name: 'u:Ada = A',
    'a=b': expect.stringMatching(/^u:Flat 4[\r\n]Road$/),
    pets: '/Ja',
    land: 'u:PT',
  });
  await expectPyHankoAccepts(server.caFile, [{ path: out }]);
  expect((await verifyPdf(bytesSource(pdf))).verdict).toBe('valid');
});

it.each([
  ['nmae=Ada', 'no field "nmae"'],
  ['Ada', 'is not NAME=VALUE'],
  ['land=Spain', '"land" has no option "Spain"'],
  ['rent=1', 'rent'],
  [`name=${'word '.repeat(380)}`, 'Full name'],
])('names the field, and mails nothing, for bad input %#', async (pair, words) => {
  const { status, stderr, email } = await signWithCommand(server, saved(FORM), filling(pair));
  expect([status, stderr]).toEqual([1, expect.stringContaining(words)]);
  expect(server.mails().map(({ to }) => to)).not.toContain(email);
});

it('warns before the code of an empty required field and of covered text', async () => {
  const flags = ['--box', '0.1,0.12,0.4,0.08', '--no-details', '--no-qr-code'];
  const { stderr, out, email } = await signWithCommand(server, saved(FORM), flags);
  expect(stderr).toMatch(
    /"name" \(Full name\) is empty[^]*covers text on page 1[^]*Enter the code/,
  );
  expect(await textOf(out, '-l', '1')).not.toContain(email);
});

it('signs a scan on the certificate page', async () => {
  const scan = simplePdf({
    content: `q 595 0 0 842 0 0 cm BI /W 1 /H 1 /CS /G /BPC 8 ID x EI Q ${TEXT}`,
  });
  const { stderr, out } = await signWithCommand(server, saved(scan));
  expect(stderr).toContain('goes on the certificate page');
  expect(await textOf(out, '-l', '1')).not.toContain('Test Signer');
  await expectPyHankoAccepts(server.caFile, [{ path: out }]);
});

describe("the server's day, in the signer's zone,", () => {
  const region = { timeZone: 'Pacific/Kiritimati', locale: 'de' };
  const dayAfter = ({ evidence }) =>
    new Date(Date.parse(evidence.created_at) + 86_400_000).toISOString().slice(0, 10);
  const german = (day) => day.split('-').reverse().join('.');

  it('is in an added date, the signature and the certificate', async () => {
    const additions = [{ kind: 'date', placement: at(0.5) }];
    const { pdf, signed } = await signBytes(server, simplePdf(), { ...region, additions });
    const time = new RegExp(`${dayAfter(signed)} 02:\\d\\d:\\d\\d UTC\\+14:00`);
    const path = saved(pdf);
    expect(await textOf(path, '-l', '1')).toContain(german(dayAfter(signed)));
    expect(await textOf(path, '-l', '1')).toMatch(time);
    expect(await textOf(path, '-f', '2')).toMatch(time);
  });

  it("is in a request's date field", async () => {
    const fields = [field('signature', 0.4), field('date', 0.5)];
    const recipient = { position: 1, email: newAddress(), fields };
    const invitation = { request_id: 'req_12345678', recipient, recipients: [recipient] };
    const summary = await (await LocalDocument.open(bytesSource(simplePdf()), { fonts })).summary();
    const intent = intentForTurn(invitation, summary, { name: 'Ada', ...region }, {});
    const { pdf, signed } = await signBytes(server, simplePdf(), intent);
    expect(await textOf(saved(pdf), '-l', '1')).toContain(german(dayAfter(signed)));
  });
});

it('sends nothing of what is filled in or added', async () => {
  async function traffic(choices) {
    const sent = [];
    const watching = (url, options) => {
      sent.push({ url, headers: options.headers, body: options.body ?? '' });
      return fetch(url, options);
    };
    const api = new Api(server.url, { fetch: watching });
    const { pdf } = await signBytes(server, FORM, { api, ...choices });
    return { pdf, text: JSON.stringify(sent), sizes: sent.map(({ body }) => body.length) };
  }
  const plain = await traffic({ email: 'plain@example.com' });
  const filled = await traffic({
    email: 'other@example.com',
    timeZone: 'Asia/Kathmandu',
    fill: { name: 'Secret one', 'a=b': 'Secret\ntwo', pets: true, land: 'Sweden' },
    additions: [{ kind: 'text', text: 'Secret three', placement: at(0.5) }],
  });
  expect(await textOf(saved(filled.pdf))).toMatch(/Secret one[^]*Secret three/);
  expect(filled.text).not.toMatch(/Secret|Sweden|Full name|Kathmandu/);
  // Bodies of the same lengths have no room for a value in any encoding.
  expect(filled.sizes).toEqual(plain.sizes);
});

it('fills fields in every script, and the file is valid', async () => {
  const values = Object.values(SAMPLES).map(([first]) => first);
  const refs = values.map((_, i) => `${10 + i} 0 R`).join(' ');
  const widgets = values.map((_, i) => {
    const [x, y] = [60 + (i % 2) * 240, 660 - (i >> 1) * 24];
    return [10 + i, widget(`f${i}`, 'Tx', `${x} ${y} ${x + 220} ${y + 16}`, '/MK << /BC [0] >>')];
  });
  const form = simplePdf({
    catalog: `/AcroForm << /Fields [${refs}] >>`,
    page: `/Annots [${refs}]`,
    objects: Object.fromEntries(widgets),
  });
  const pairs = values.map((value, i) => `f${i}=${value}`);
  const { out, pdf, stderr } = await signWithCommand(server, saved(form), filling(...pairs));
  expect([stderr, pdf]).toEqual([expect.any(String), expect.any(Buffer)]);
  const held = await valuesOf(out);
  expect(values.map((_, i) => held[`f${i}`])).toEqual(values.map((value) => `u:${value}`));
  const report = await verifyPdf(bytesSource(pdf));
  expect(report.verdict).toBe('valid');
  expect(JSON.stringify(report)).not.toContain('field_shows_other_text');
});
