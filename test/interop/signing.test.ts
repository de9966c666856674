import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder, saved } from '../support/files.ts';
import {
  difference,
  expectPyHankoAccepts,
  FLAWLESS,
  lastSignature,
  opensslVerifies,
  pdfsig,
  pyHanko,
  pythonTool,
  render,
  textOf,
  tool,
} from '../support/judges.ts';
import { formPdf, GEOMETRIES, ODD_FILES, simplePdf, stream, widget } from '../support/pdfs.ts';
import { useServer } from '../support/server.ts';
import { signBytes, signWithCommand } from '../support/signing.ts';

const server = useServer();

async function rewritten(...parameters) {
  const out = join(newFolder(), 'rewritten.pdf');
  expect(
    await tool('qpdf', ['--allow-weak-crypto', ...parameters, saved(formPdf()), out]),
  ).toMatchObject({
    status: 0,
  });
  return out;
}

async function expectAccepted(pdf, canPyHankoRead = true) {
  const path = saved(pdf);
  if (canPyHankoRead) expect(await pyHanko(server.caFile, path)).toMatchObject([[FLAWLESS]]);
  expect(await pdfsig(path)).toContain('Signature is Valid.');
  expect(await opensslVerifies(pdf, server.caFile)).toMatch(/successful/);
  return path;
}

it.each(Object.keys(ODD_FILES))('signs a file with %s', async (name) => {
  const path = await expectAccepted(
    (await signBytes(server, ODD_FILES[name]())).pdf,
    !/before the header|stream length/.test(name),
  );
  expect(await textOf(path)).toMatch(/tenant pays[^]*Certificate of Completion[^]*127\.0\.0\.1/);
});

it.each(['--linearize', '--object-streams=generate'])(
  'signs a file that qpdf wrote with %s',
  async (option) => {
    const path = await expectAccepted(
      (
        await signBytes(server, readFileSync(await rewritten(option)), {
          target: { field: 'Tenant' },
        })
      ).pdf,
    );
    expect(await pyHanko(server.caFile, { path, strict: true })).toMatchObject([
      [{ ...FLAWLESS, field: 'Tenant' }],
    ]);
  },
);

it.each([[[]], [['--cades']], [['--pkcs7']], [['--invisible']]])(
  "satisfies pyHanko's own command, offline, with %j",
  async (parameters) => {
    const { out } = await signWithCommand(server, saved(simplePdf()), parameters);
    const { stdout, status } = await tool(pythonTool('pyhanko'), [
      'sign',
      'validate',
      '--trust',
      server.caFile,
      '--trust-replace',
      out,
    ]);
    expect([status, stdout]).toEqual([
      0,
      expect.stringContaining(
        'INTACT:TRUSTED,TIMESTAMP_TOKEN<INTACT:TRUSTED>,EXTENDED_WITH_LTA_UPDATES',
      ),
    ]);
  },
);

describe.each(['', 'pässword'])('with the password %j', (password) => {
  const ciphers = [
    '40',
    '128 --use-aes=n',
    '128 --use-aes=y',
    '128 --use-aes=y --cleartext-metadata',
    '256 --force-R5',
    '256',
  ];
  it.each(ciphers)('keeps the encryption %s', async (cipher) => {
    const original = await rewritten(
      '--object-streams=generate',
      '--encrypt',
      password,
      'owner',
      ...cipher.split(' '),
      '--',
    );
    const { pdf } = await signBytes(server, readFileSync(original), { password });
    const path = saved(pdf);
    const encryption = async (file) =>
      (await tool('qpdf', ['--show-encryption', `--password=${password}`, file])).stdout;
    expect(await encryption(path)).toBe(await encryption(original));
    expect(pdf.includes('Test Signer')).toBe(false);
    await expectPyHankoAccepts(server.caFile, [{ path, password, original }]);
    expect(await textOf(path, '-opw', 'owner')).toContain('Certificate of Completion');
  });
});

it.each(['40 --annotate=n', '128 --use-aes=y --modify=none', '256 --modify=none'])(
  'lets an empty owner password lift the restrictions of %s',
  async (cipher) => {
    const original = await rewritten('--encrypt', '', '', ...cipher.split(' '), '--');
    const path = saved((await signBytes(server, readFileSync(original))).pdf);
    await expectPyHankoAccepts(server.caFile, [{ path, original }]);
    expect(await textOf(path)).toContain('Certificate of Completion');
  },
);

it('signs a file whose catalog and trailer refer to objects that it does not have', async () => {
  const original = simplePdf({ catalog: '/Outlines 7 0 R', trailer: '/Extra [6 0 R]' });
  await expectAccepted((await signBytes(server, original)).pdf);
});

it('signs into a field that locks the whole filled form', async () => {
  const objects = {
    6: widget('Rent', 'Tx', '72 600 272 620', '/V (900) /AP << /N 8 0 R >>'),
    8: stream('', '/Subtype /Form /BBox [0 0 200 20]'),
  };
  const form = formPdf({ signature: '/Lock << /Action /All >>', objects });
  await expectAccepted((await signBytes(server, form, { target: { field: 'Tenant' } })).pdf);
});

it('lets five sign in a row, each with their own evidence', async () => {
  let pdf = formPdf();
  for (let i = 1; i <= 5; i++) {
    const result = await signBytes(server, pdf, { name: `Signer ${i}` });
    ({ pdf } = result);
    expect(lastSignature(pdf).cms.toString('latin1')).toContain(
      `"envelope_id":"${result.envelopeId}"`,
    );
  }
  const expected = [1, 2, 3, 4, 5].map((i) => ({
    ...FLAWLESS,
    name: `Signer ${i}`,
    changes: i < 5 ? 'FORM_FILLING' : 'LTA_UPDATES',
  }));
  expect(await pyHanko(server.caFile, { path: saved(pdf), strict: true })).toMatchObject([
    expected,
  ]);
});

it.each(GEOMETRIES)(
  'puts the signature upright and in its place on a page with %s',
  async (page) => {
    const original = simplePdf({ page, content: '' });
    const placement = { page: 1, x: 0.1, y: 0.2, width: 0.4, height: 0.1 };
    // The QR code, which is denser than anything else, must come out at the right.
    const { pdf } = await signBytes(server, original, { name: 'I', target: { placement } });
    const drawn = difference(await render(saved(original)), await render(saved(pdf)));
    for (const [side, expected] of Object.entries({ left: 0.1, top: 0.2, right: 0.5, bottom: 0.3 }))
      expect(Math.abs(drawn[side] - expected)).toBeLessThan(0.02);
    expect(drawn.inkAtRight).toBeGreaterThan(drawn.inkAtLeft * 1.5);
  },
);

const NAMES = [
  'Zoë Łucja Şahin',
  'Nguyễn Thị Hường',
  'Δοκιμή Ονόματος',
  'Пробное Имя',
  '测试姓名',
  'テスト 名前',
  '시험 이름',
  'اسم تجريبي',
  'שם לדוגמה',
  'परीक्षण किरण',
  'ชื่อทดสอบ น้ำ',
  'A (b) \\c, <i>d</i> /E',
];

it.each(NAMES)('keeps the name %s as text everywhere', async (name) => {
  const { pdf } = await signBytes(server, simplePdf(), { name });
  const path = saved(pdf);
  const bare = (text) => text.normalize('NFKC').replace(/[\s\p{Cf}]/gu, '');
  for (const page of ['1', '2'])
    expect(bare(await textOf(path, '-f', page, '-l', page))).toContain(bare(name));
  expect(await pyHanko(server.caFile, path)).toMatchObject([[{ ...FLAWLESS, name }]]);
  expect((await tool('qpdf', ['--json', '--json-key=qpdf', path])).stdout).toContain(
    `"/Name": ${JSON.stringify(`u:${name}`)}`,
  );
  expect(pdf.length).toBeLessThan(150_000);
});

it.each(['png', 'jpeg'])('takes a signature from a %s image', async (format) => {
  const image = join(newFolder(), 'mark');
  await tool('pdftoppm', [
    `-${format}`,
    '-singlefile',
    '-scale-to',
    '1500',
    saved(simplePdf({ content: '0 0 595 842 re f' })),
    image,
  ]);
  const { out } = await signWithCommand(server, saved(simplePdf()), [
    '--image',
    `${image}.${format.replace('e', '')}`,
  ]);
  expect((await tool('pdfimages', ['-list', out])).stdout).toMatch(/^ +1 +0 image +530 +750/m);
});
