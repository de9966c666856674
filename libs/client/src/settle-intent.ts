import { FreeSignError } from '@freesign/crypto';
import { checkName, isPlainLine, normalizeEmail, normalizeName } from '@freesign/domain';
import { checkLanguage } from './check-language.ts';
import type { DocumentWork } from './local-document.ts';
import { rehearsalPlan, type Intent, type SettledIntent } from './signature-plan.ts';
import { settleRegion } from './signing-time.ts';

/** Cleans what was typed and tries the signature out on the document. It sends nothing. */
export async function settleIntent(document: DocumentWork, typed: Intent): Promise<SettledIntent> {
  const title = normalizeName(typed.title ?? '') || undefined;
  if (title && !isPlainLine(title, 200))
    throw new FreeSignError('invalid_title', 'A title is one line of at most 200 characters.', {
      params: { max: 200 },
    });
  const person = { name: checkName(normalizeName(typed.name)), email: normalizeEmail(typed.email) };
  const intent = {
    ...typed,
    ...person,
    ...settleRegion(typed),
    language: checkLanguage(typed.language),
    title,
    target: typed.target ?? (await document.defaultTarget()),
  };
  await document.rehearse(await rehearsalPlan(intent));
  return intent;
}
