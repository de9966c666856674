import { normalizeName } from '@freesign/domain';
import type { Language } from '@freesign/messages';
import type { Typesetter } from '@freesign/pdf';

/** What a signer or a sender typed that is drawn whatever characters it has. */
export interface DrawnTexts {
  name?: string;
  title?: string;
  roles?: readonly string[];
  language?: Language;
}

/** For each text, the characters that no font has. A page shows a box for each of them. */
export type Undrawable = Record<'name' | 'title' | 'roles', string[]>;

export async function findUndrawable(
  typesetter: Typesetter,
  { name = '', title = '', roles = [], language }: DrawnTexts,
): Promise<Undrawable> {
  const missing = async (typed: string, isPublic: boolean): Promise<string[]> =>
    // This is asked while people type, and plain letters need no font to be fetched.
    /^[ -~]*$/.test(typed)
      ? []
      : typesetter.with({ language, isPublic }).missing(normalizeName(typed));
  return {
    name: await missing(name, true),
    title: await missing(title, true),
    // Roles come from the document, and the server is not told them.
    roles: await missing(roles.join(' '), false),
  };
}
