import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { FindingText, usePhrases } from '../language/findings/finding-text.tsx';
import type { Message } from './words.ts';

/** Each value is isolated, so that a name cannot turn the sentence around it right to left. */
export function isolated(values: Record<string, ReactNode>): Record<string, string> {
  const elements = Object.entries(values).map(([name, value]) => [
    name,
    // A number may choose a plural form.
    typeof value === 'number' ? value : <bdi key={name}>{value}</bdi>,
  ]);
  // `t.rich` puts an element where its placeholder is, though its types name only text.
  return Object.fromEntries(elements) as Record<string, string>;
}

export function useSay(): (message: Message) => ReactNode {
  const t = useTranslations('report');
  const phrases = usePhrases();
  return ({ key, values, country, time, reason }) =>
    t.rich(
      key,
      isolated({
        ...values,
        country: country && phrases.country(country),
        time: time && phrases.time(time),
        day: time && phrases.day(time),
        reason: reason && <FindingText of={reason.finding} english={reason.detail} />,
      }),
    );
}
