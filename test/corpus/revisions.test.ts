import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bytesSource, verifyPdf } from '@freesign/verifier';
import { CORPUS } from '../support/files.ts';

it.each([
  ['catalog-renumbered', 'valid', 'This is the document'],
  ['widget-listed-again', 'valid', 'unchanged since it was timestamped'],
  ['small-page-signed-twice', 'valid', 'lies over text on page 1'],
  ['bookmarks-untouched', 'valid', 'This is the document'],
  ['bookmarks-changed', 'modified', 'Bookmarks were changed'],
  ['tagged-annotation-allowed', 'valid', 'as its certification allows'],
  ['tagged-content-changed', 'modified', 'The tags'],
  ['empty-field-added-under-p2', 'modified', 'The certification forbids that'],
  ['signatures-removed', 'modified', 'was removed, and none is left'],
  ['validation-data-removed', 'valid', 'Validation data was removed'],
])('calls %s %s', async (name, verdict, words) => {
  const pdf = readFileSync(join(CORPUS, 'faults', `${name}.pdf`));
  expect(await verifyPdf(bytesSource(pdf))).toMatchObject({
    verdict,
    headline: expect.stringContaining(words),
  });
});
