// The manual's pictures, and the lease that they show.
import sharp from 'sharp';
import { simplePdf } from './pdfs.ts';

const signatureLine = (party) => `${party} signature: ${'_'.repeat(30)}   Date: ${'_'.repeat(14)}`;

const LINES = [
  [785, 18, 'Lease of 12 Sample Road'],
  [755, 11, 'The Landlord lets the flat to the Tenants for one year, at 900 EUR a month.'],
  [739, 11, 'The Tenants keep it clean and in good repair, and alter nothing without consent.'],
  [723, 11, 'The deposit is returned within thirty days of the end of the term.'],
  [660, 11, signatureLine('Landlord')],
  [595, 11, signatureLine('Tenant')],
  [530, 11, signatureLine('Tenant')],
];

/** It has no tags: the page finds its three parties by their lines. */
export const UNTAGGED_LEASE = simplePdf({
  content: LINES.map(([y, size, text]) => `BT /F1 ${size} Tf 72 ${y} Td (${text}) Tj ET`).join(
    '\n',
  ),
});

/** With `UPDATE_PICTURES=1`, saves the window as `docs/pictures/NAME.png`. */
export async function pictureForManual(page, name) {
  if (!process.env.UPDATE_PICTURES) return;
  // Pages and previews are drawn a moment after the controls, and nothing announces the last one.
  await page.waitForTimeout(3000);
  const shot = await page.screenshot({ scale: 'css', animations: 'disabled' });
  await sharp(shot).png({ palette: true, dither: 0 }).toFile(`docs/pictures/${name}.png`);
}
