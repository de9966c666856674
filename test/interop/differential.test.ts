// Whenever a viewer draws a page differently after a later revision, the report must say so.
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bytesSource, countPages, PdfFile } from '@freesign/pdf';
import { verifyPdf } from '@freesign/verifier';
import { Dice } from '../support/differential/dice.ts';
import { MOST_PAGES } from '../support/differential/drawings.ts';
import { withLaterRevisions } from '../support/differential/later-revision.ts';
import { missesIn, sampleOf } from '../support/differential/misses.ts';
import { richPdf } from '../support/differential/rich-pdf.ts';
import { CORPUS, manifest, saved } from '../support/files.ts';
import { newAuthority, signedForm } from '../support/forgery.ts';
import { askByHand, preparedLease, signByHand } from '../support/hand-requests.ts';
import { tool } from '../support/judges.ts';
import { simplePdf, stream, TEXT, updated } from '../support/pdfs.ts';
import { useServer } from '../support/server.ts';
import { signBytes } from '../support/signing.ts';

const QUICK = 120;
const SEED = process.env.DIFFERENTIAL_SEED ?? '8787';
const CASES = Number(process.env.DIFFERENTIAL_CASES ?? QUICK);
const KEEP = process.env.DIFFERENTIAL_KEEP;
const MOST_CORPUS_FILES = Math.ceil(CASES / 200);
const MOST_CORPUS_BYTES = 150_000;
const DAY = 86_400_000;

const server = useServer();
const ours = [];
const theirs = [];

async function ownFiles() {
  const signed = async (pdf, options) => (await signBytes(server, pdf, options)).pdf;
  const packed = saved('');
  await tool('qpdf', ['--object-streams=generate', saved(richPdf()), packed]);
  const lease = await preparedLease();
  const { people } = await askByHand(server, lease.pdf);
  return {
    plain: await signed(simplePdf()),
    form: await signed(richPdf()),
    'form in object streams': await signed(readFileSync(packed)),
    'half-signed request': (
      await signByHand(server, people[0], lease.pdf, { fill: lease.fills[0] })
    ).pdf,
    'form that viewers redraw': await signedByOthers(richPdf('/NeedAppearances true')),
    'form with a bare signature': await signedByOthers(richPdf()),
  };
}

/** Our own signing paints the fields and turns /NeedAppearances off. Other programs do neither. */
async function signedByOthers(pdf) {
  const credential = await (await newAuthority()).issue({ commonName: 'Ada' });
  return signedForm(pdf, credential, { field: 35, signature: 40 });
}

async function addCorpusFiles() {
  if (!existsSync(CORPUS)) return;
  for (const { file, path, verdict } of manifest('signed')) {
    if (theirs.length >= MOST_CORPUS_FILES) return;
    const pdf = readFileSync(path);
    if (verdict !== 'valid' || pdf.length > MOST_CORPUS_BYTES || pdf.includes('/Encrypt')) continue;
    if ((await countPages(await PdfFile.open(bytesSource(pdf)))) >= MOST_PAGES) continue;
    const sample = await sampleOf(file, pdf);
    if (sample) theirs.push(sample);
  }
}

beforeAll(async () => {
  for (const [name, pdf] of Object.entries(await ownFiles())) ours.push(await sampleOf(name, pdf));
  await addCorpusFiles();
}, 900_000);

it('has every page of every sample drawn by every viewer', async () => {
  for (const { pdf, drawings } of ours) {
    const count = await countPages(await PdfFile.open(bytesSource(pdf)));
    const drawn = Object.values(drawings).map((pages) => pages.filter(Boolean).length);
    expect(drawn).toEqual([count, count, count, count]);
  }
});

it('would notice, in each viewer, a verifier that overlooks an edit', async () => {
  const [plain] = ours;
  const edited = updated(plain.pdf, { 4: stream(TEXT.replace('900', '100')) });
  const { misses } = await missesIn(plain, edited, () => verifyPdf(bytesSource(plain.pdf)));
  expect(misses).toEqual(
    ['PDFium', 'MuPDF', 'Poppler', 'pdf.js'].map((name) => `${name} draws page 1`),
  );
});

it(
  'names a change on each page that a viewer draws differently',
  async () => {
    const outcomes = { refused: 0, 'drawn alike': 0, 'drawn differently': 0 };
    const failures = [];
    if (KEEP) mkdirSync(KEEP, { recursive: true });
    for (let index = 0; index < CASES; index++) {
      const dice = new Dice(`${SEED} ${index}`);
      const sample = dice.pick(dice.oneIn(4) && theirs.length ? theirs : ours);
      const { pdf, notes } = await withLaterRevisions(sample.pdf, dice);
      const { outcome, misses, said } = await missesIn(sample, pdf);
      outcomes[outcome] += 1;
      if (misses.length) failures.push(`${index}, ${sample.name} ${notes} => ${misses} [${said}]`);
      if (!KEEP) continue;
      writeFileSync(join(KEEP, 'outcomes.json'), JSON.stringify(outcomes));
      if (!misses.length) continue;
      writeFileSync(join(KEEP, `${index}.pdf`), pdf);
      appendFileSync(join(KEEP, 'misses.txt'), `${failures.at(-1)}\n`);
    }
    expect(failures).toEqual([]);
    // A generator whose files are all refused, or all harmless, would prove nothing.
    expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(CASES / 20);
  },
  CASES > QUICK ? DAY : 300_000,
);
