import type { DrawnTexts, LocalDocument } from '@freesign/client';
import { say } from './terminal.ts';

const WHERE = { name: 'your name', title: 'the title', roles: 'a role' };

/** Says which characters the PDF will show as boxes. `mark` is how a signer signs. */
export async function warnOfUndrawable(
  document: LocalDocument,
  texts: DrawnTexts & { mark?: { kind: string } },
): Promise<void> {
  const found = await document.undrawable(texts);
  for (const kind of ['name', 'title', 'roles'] as const) {
    if (found[kind].length === 0) continue;
    const list = found[kind].join(' ');
    say(`Warning: no font here has ${list} in ${WHERE[kind]}, so the pages show □ for each.`);
  }
  if (found.name.length === 0) return;
  say('The digital signature and the receipt hold your name as you typed it.');
  if (!texts.mark) say('To sign in your own script, give --image.');
}
