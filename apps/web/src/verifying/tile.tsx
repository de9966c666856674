import type { Check } from '@freesign/verifier';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';

export function Tile({
  title,
  state,
  level = 3,
  children,
}: {
  title: string;
  state: Check['state'];
  /** Of its heading. */
  level?: 3 | 4;
  children: ReactNode;
}): ReactNode {
  const t = useTranslations('verifying.states');
  const Heading = `h${level}` as const;
  return (
    <li data-testid="tile" data-state={state}>
      <div className="row apart">
        <Heading>{title}</Heading>
        <span className={`badge ${state}`}>{t(state)}</span>
      </div>
      {children}
    </li>
  );
}
