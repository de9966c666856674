// How a signature looks, as Poppler draws it.
import { bytesSource, findSuggestions, openSignable, previewAppearance } from '@freesign/pdf';
import { verifyPdf } from '@freesign/verifier';
import { saved } from '../support/files.ts';
import { difference, FLAWLESS, pyHanko, render, textOf } from '../support/judges.ts';
import { greysOf, STAMP, stamped, typesetter } from '../support/looks.ts';
import { archivePdf, simplePdf, stream, updated } from '../support/pdfs.ts';
import { useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';

const server = useServer();
const shown = (pdf, page) => render(saved(pdf), page);
const box = (width, height) => ({
  page: 1,
  x: 0.1,
  y: 0.5,
  width: width / 595,
  height: height / 842,
});
const LEASE = simplePdf({
  content:
    "BT /F1 11 Tf 72 200 Td 14 TL (The tenant pays 900 a month, as agreed by everybody.) Tj (Tenant: ______________ Date: __________) ' (More text follows on the very next line of the page.) ' ET",
});

/** A dark ring on off-white paper, as in a photo. */
function photo() {
  const rgba = new Uint8Array(90 * 40 * 4).fill(255);
  for (let i = 0; i < 90 * 40; i++) {
    const isInk = Math.abs(Math.hypot(((i % 90) - 45) / 2, i / 90 - 20) - 14) < 1;
    rgba.fill(isInk ? 20 : 235, i * 4, i * 4 + 3);
  }
  return { kind: 'image', picture: { width: 90, height: 40, rgba } };
}
const MARKS = {
  typed: { kind: 'typed' },
  drawn: {
    kind: 'drawn',
    strokes: [
      [
        [0, 9],
        [5, 0],
        [9, 9],
        [30, 4],
      ],
    ],
  },
  image: photo(),
};

it('verifies green on its line, between lines of text', async () => {
  const [{ placement }] = await findSuggestions(await openSignable(bytesSource(LEASE)));
  const { pdf } = await signBytes(server, LEASE, { target: { placement } });
  expect(await verifyPdf(bytesSource(pdf))).toMatchObject({
    verdict: 'valid',
    headline: expect.not.stringContaining('lies over'),
  });
  const drawn = difference(await shown(LEASE), await shown(pdf));
  expect(Math.abs((1 - drawn.bottom) * 842 - 185)).toBeLessThan(4);
  expect(drawn.right).toBeLessThanOrEqual(placement.x + placement.width + 0.002);
});

it('can go on the certificate page, or unseen where a file takes none', async () => {
  const target = { certificatePage: true };
  const original = simplePdf({ page: '/Rotate 90' });
  const { pdf } = await signBytes(server, original, { target, email: 'first@example.org' });
  const twice = (await signBytes(server, pdf, { target, email: 'second@example.org' })).pdf;
  expect(await verifyPdf(bytesSource(twice))).toMatchObject({
    verdict: 'valid',
    headline: expect.not.stringContaining('lies over'),
  });
  expect(await pyHanko(server.caFile, saved(twice))).toMatchObject([
    [{ ...FLAWLESS, changes: 'FORM_FILLING' }, FLAWLESS],
  ]);
  expect((await shown(twice)).pixels.equals((await shown(original)).pixels)).toBe(true);
  const certificate = await textOf(saved(twice), '-f', '2');
  expect(certificate.match(/\w+@example.org/g)).toEqual(['first@example.org', 'first@example.org']);
});

it.each([
  [210, 62, {}, true, true],
  [210, 62, { details: false }, false, true],
  [210, 62, { qrCode: false }, true, false],
  [240, 30, {}, true, false],
  [90, 30, {}, false, false],
  [240, 16, {}, false, false],
])(
  'in %i by %i points with %j has details: %s, a QR code: %s',
  async (width, height, look, hasDetails, hasQrCode) => {
    const target = { placement: box(width, height) };
    const pdf = await stamped(simplePdf(), target, { look });
    const plain = await stamped(simplePdf(), target, { look, qrUrl: undefined });
    expect((await textOf(saved(pdf), '-l', '1')).includes('ada@example.org')).toBe(hasDetails);
    expect(!(await shown(pdf)).pixels.equals((await shown(plain)).pixels)).toBe(hasQrCode);
  },
);

describe.each(Object.keys(MARKS))('a mark that is %s', (kind) => {
  const [mark, placement] = [MARKS[kind], box(210, 62)];
  const tinted = (grey) => `${grey} g 0 0 595 842 re f`;

  it.each(['PDF', 'PDF/A-1'])('has no ground of its own in %s', async (format) => {
    const original = format === 'PDF' ? simplePdf() : archivePdf(1);
    const content = stream(tinted(0.7));
    const greys = greysOf(
      await shown(await stamped(updated(original, { 4: content }), { placement }, { mark })),
      placement,
    );
    expect(greys.filter((grey) => grey > 215).length).toBeLessThan(greys.length / 100);
    expect(greys.filter((grey) => grey < 100).length).toBeGreaterThan(greys.length / 50);
  });

  it('can be read on a dark page', async () => {
    const look = { details: false, qrCode: false };
    const pdf = await stamped(simplePdf({ content: tinted(0.1) }), { placement }, { mark, look });
    const greys = greysOf(await shown(pdf), placement);
    expect(greys.filter((grey) => grey > 200).length).toBeGreaterThan(greys.length / 50);
  });

  it('is previewed as the file gets it', async () => {
    const original = simplePdf({ content: '' });
    const signable = await openSignable(bytesSource(original));
    const preview = await shown(
      await previewAppearance(
        signable,
        { ...STAMP, mark },
        { placement, kind: 'signature' },
        typesetter,
      ),
    );
    const page = await shown(await stamped(original, { placement }, { mark }));
    const darkness = (greys) => 1 - greys.reduce((sum, grey) => sum + grey, 0) / greys.length / 255;
    for (const x of [0, 1 / 3, 2 / 3]) {
      const third = {
        ...placement,
        x: placement.x + x * placement.width,
        width: placement.width / 3,
      };
      const expected = darkness(greysOf(preview, { x, y: 0, width: 1 / 3, height: 1 }));
      expect(darkness(greysOf(page, third))).toBeCloseTo(expected, 1);
    }
    const inked = (greys) => greys.filter((grey) => grey < 250).length;
    expect(inked(page.pixels)).toBe(inked(greysOf(page, placement)));
  });
});
