// How many bytes of fonts a signature fetches, beside the same text set from whole fonts.
import { readFileSync } from 'node:fs';
import { bytesSource, LocalDocument, settleIntent } from '@freesign/client';
import type { Language } from '@freesign/messages';
import { Typesetter, type FontLoader } from '@freesign/pdf';
import { writeDocument } from './documents.ts';
import { goal, table } from './measure.ts';

const SIGNERS: [name: string, language: Language][] = [
  ['Ada King', 'en'],
  ['山田 さくら', 'en'],
  ['勅使河原 美智子', 'ja'],
  ['欧阳娜娜', 'zh'],
  ['김민준', 'en'],
  ['অনিন্দিতা চৌধুরী', 'en'],
];

async function kilobytesFor(work: (fonts: FontLoader) => Promise<unknown>): Promise<number> {
  let total = 0;
  await work((file) => {
    const bytes = readFileSync(`apps/web/public/generated/fonts/${file}`);
    total += bytes.length;
    return Promise.resolve(bytes);
  });
  return Math.round(total / 1000);
}

export async function fonts(): Promise<void> {
  const pdf = bytesSource(readFileSync(writeDocument(1)));
  const rows: [string, string, number, number][] = [];
  for (const [name, language] of SIGNERS) {
    const signing = await kilobytesFor(async (load) => {
      const document = await LocalDocument.open(pdf, { fonts: load });
      await settleIntent(document, { name, language, email: 'signer@example.org' });
    });
    const whole = await kilobytesFor((load) => new Typesetter(load, { language }).line(name));
    rows.push([name, language, signing, whole]);
  }
  table(['Name', 'Language', 'Signing, kB', "As a field's value, kB"], ...rows);
  goal('Fonts for a Japanese name, in kB', rows[2]?.[2] ?? NaN, 'at most', 400);
}
