import { useId, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Problem } from '../components/notice.tsx';

interface SectionProps {
  topic: 'keys' | 'webhooks';
  /** Undefined until the server has answered. */
  rows: ReactNode[] | undefined;
  /** Why the rows could not be loaded. */
  problem: string | undefined;
  children: ReactNode;
}

/** A card that lists what the sender has of one kind, above the way to add another. */
export function Section({ topic, rows, problem, children }: SectionProps): ReactNode {
  const t = useTranslations('integrations');
  const headingId = useId();
  return (
    <section className="card stack" aria-labelledby={headingId}>
      <h2 id={headingId}>{t(`${topic}.heading`)}</h2>
      <p>{t(`${topic}.about`)}</p>
      <Problem>{problem}</Problem>
      {!rows && !problem && <progress aria-label={t('loading')} />}
      {rows?.length === 0 && <p className="hint">{t(`${topic}.none`)}</p>}
      {Boolean(rows?.length) && <ul className="plain stack">{rows}</ul>}
      {children}
    </section>
  );
}
