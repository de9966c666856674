import type { Finding } from '@freesign/verifier';
import { Fragment, useMemo, type ReactNode } from 'react';
import { useLocale, useMessages, useTimeZone, useTranslations } from 'use-intl';
import { plainMessageOf } from '../error-keys.ts';
import { sentencesOf, type FindingWording, type Messages } from './finding-sentences.ts';
import { phrasesOf, type Phrases } from './phrases.ts';

export function usePhrases(): Phrases {
  const t = useTranslations('findingWords');
  const locale = useLocale();
  const timeZone = useTimeZone();
  return useMemo(() => phrasesOf(t, locale, timeZone), [t, locale, timeZone]);
}

function useWording(): FindingWording {
  const messages = useTranslations() as unknown as Messages;
  const catalogue = useMessages();
  return {
    messages,
    t: useTranslations('findingWords'),
    phrases: usePhrases(),
    errorLead: (code) => plainMessageOf(catalogue, code),
  };
}

/** Words findings in the page's language, as a string. Prefer `FindingText` where markup can go. */
export function useFindingText(): (...findings: Finding[]) => string {
  const wording = useWording();
  return (...findings) =>
    findings
      .flatMap((found) => sentencesOf(found, wording))
      .map(({ text }) => text)
      .join(wording.phrases.gap);
}

interface Props {
  of: Finding | readonly Finding[] | undefined;
  /** The report's own sentence, for a report that was made without findings. */
  english?: string;
}

/** Findings in the page's language. What has to stay English is marked as that. */
export function FindingText({ of, english }: Props): ReactNode {
  const wording = useWording();
  if (!of) return <span lang="en">{english}</span>;
  return [of]
    .flat()
    .flatMap((found) => sentencesOf(found, wording))
    .map(({ text, isEnglish }, i) => (
      <Fragment key={i}>
        {i > 0 && wording.phrases.gap}
        {isEnglish ? <span lang="en">{text}</span> : text}
      </Fragment>
    ));
}
