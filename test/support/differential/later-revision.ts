// Makes up later revisions of a signed file, from a seed.
import { bytesSource, PdfFile } from '@freesign/pdf';
import { latin1 } from '../pdfs.ts';
import { Draft, partsOf } from './draft.ts';
import { layoutOf, written } from './layout.ts';
import { OBJECT_EDITS } from './object-edits.ts';
import { RESPELLINGS } from './respellings.ts';
import { SYNTAX_EDITS, versionsOf } from './syntax-edits.ts';

/**
 * The edits of one revision. They are few, because one edit that is reported hides whatever else
 * was missed on its page.
 */
const RECIPES = [
  [OBJECT_EDITS],
  [OBJECT_EDITS],
  [OBJECT_EDITS],
  [RESPELLINGS],
  [RESPELLINGS],
  [RESPELLINGS],
  [SYNTAX_EDITS],
  [SYNTAX_EDITS, SYNTAX_EDITS],
  [SYNTAX_EDITS, SYNTAX_EDITS],
  [OBJECT_EDITS, RESPELLINGS],
  [RESPELLINGS, SYNTAX_EDITS],
];

async function revise(pdf, dice) {
  const file = await PdfFile.open(bytesSource(pdf));
  const parts = await partsOf(file);
  const draft = new Draft(file, dice);
  const recipe = dice.pick(RECIPES);
  const pickFrom = (edits) => {
    const [name, edit] = dice.pick(Object.entries(edits));
    draft.notes.push(`| ${name}:`);
    return edit;
  };
  for (const edits of recipe.filter((each) => each !== SYNTAX_EDITS))
    await pickFrom(edits)(draft, parts, dice);

  const inSyntax = recipe.filter((each) => each === SYNTAX_EDITS);
  const versions = inSyntax.length ? await versionsOf(draft, parts, dice) : undefined;
  const usual = file.chain.sections[0].kind;
  const layout = layoutOf(draft, dice.of(usual, usual, 'table', 'stream'));
  for (const edits of inSyntax) pickFrom(edits)(layout, versions, draft);
  const tail = latin1(written(layout, pdf.length - file.chain.base));
  return { pdf: Buffer.concat([pdf, tail]), notes: `${draft.notes.join(' ')} (${layout.kind})` };
}

/** The file with one more revision, or now and then two, and what they do in words. */
export async function withLaterRevisions(pdf, dice) {
  const first = await revise(pdf, dice);
  if (!dice.oneIn(6)) return first;
  // The first may have left nothing that can be read and edited again.
  const second = await revise(first.pdf, dice).catch(() => undefined);
  return second ? { pdf: second.pdf, notes: `${first.notes} THEN ${second.notes}` } : first;
}
