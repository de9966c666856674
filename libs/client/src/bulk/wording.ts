import { messageOf } from '@freesign/crypto';
import { loadTranslator, type Translator } from '@freesign/messages';
import { MAX_LISTED } from '../fill-from-text.ts';

export type ListWords = Translator<'listCheck'>;

/** How the check of a list says what it finds. */
export interface BulkWording {
  t: ListWords;
  errorText: (error: unknown) => string;
}

export async function englishWording(): Promise<BulkWording> {
  return { t: await loadTranslator('en', 'listCheck'), errorText: messageOf };
}

/** The first few of these texts, each in quotation marks. */
export function quoted(texts: readonly string[], t: ListWords): string {
  const shown = texts.slice(0, MAX_LISTED).map((text) => t('quoted', { text }));
  const [list, count] = [shown.join(t('separator')), texts.length - shown.length];
  return count > 0 ? t('andMore', { list, count }) : list;
}
