import type { LocalDocument, SettledIntent } from '@freesign/client';
import { called } from '../fields.ts';
import { say } from '../terminal.ts';
import { warnOfUndrawable } from '../undrawable.ts';

/** Says what the signer may have overlooked, while they can still stop. */
export async function warnOf(document: LocalDocument, intent: SettledIntent): Promise<void> {
  await warnOfUndrawable(document, intent);
  const { missing, covered, overText } = await document.review(intent);
  for (const field of missing)
    say(`Warning: the required field ${called(field)} is empty. Give it a value with --fill.`);
  for (const { page } of covered)
    say(`Warning: the signature covers text on page ${page}, and the verifier will say so.`);
  for (const field of overText)
    say(`Warning: the field ${called(field)} lies over text, and the verifier will say so.`);
  if ((await document.form()).hasStrayWidgets)
    say(
      'Warning: this PDF has fields but no form. Once signed, they may look different in Chrome.',
    );
}
