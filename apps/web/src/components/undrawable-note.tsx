import type { DrawnTexts, Undrawable } from '@freesign/client';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useLanguage } from '../language/use-language.ts';

/** The check waits for a pause in typing, in milliseconds. */
const PAUSE = 120;
const MAX_LISTED = 10;

interface Props extends Omit<DrawnTexts, 'language'> {
  document: { undrawable(texts: DrawnTexts): Promise<Undrawable> };
  /** The signature is the typed name, so it would show the boxes too. */
  isNameTheMark?: boolean;
}

/** Says, while they type, which characters of a name or a title the PDF will show as boxes. */
export function UndrawableNote({ document, name, title, roles, isNameTheMark }: Props): ReactNode {
  const t = useTranslations('undrawable');
  const language = useLanguage();
  const [found, setFound] = useState<Undrawable>();
  useEffect(() => {
    let isCurrent = true;
    const check = async (): Promise<void> => {
      // A font that cannot be fetched is reported when the person goes on.
      const texts = { name, title, roles, language };
      const answer = await document.undrawable(texts).catch(() => undefined);
      if (isCurrent) setFound(answer);
    };
    const timer = setTimeout(() => void check(), PAUSE);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [name, title, roles?.join('\n'), language]);

  const kinds = (['name', 'title', 'roles'] as const).filter((kind) => found?.[kind].length);
  if (!found || kinds.length === 0) return null;
  const chars = (text: ReactNode): ReactNode => <bdi>{text}</bdi>;
  return (
    <div className="notice warn stack tight" role="status" data-testid="undrawable-note">
      {kinds.map((kind) => (
        <p key={kind}>{t.rich(kind, { chars, characters: listed(found[kind]) })}</p>
      ))}
      {isNameTheMark && kinds.includes('name') && <p>{t('drawInstead')}</p>}
    </div>
  );
}

function listed(characters: string[]): string {
  const more = characters.length > MAX_LISTED ? ' …' : '';
  return characters.slice(0, MAX_LISTED).join(' ') + more;
}
