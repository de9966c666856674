import type { Check } from '@freesign/verifier';
import type { ReactNode } from 'react';

const BADGES: Record<Check['state'], string> = {
  ok: '✓ Passed',
  info: 'Note',
  warn: '! Caution',
  fail: '✕ Failed',
};

export function Tile({
  title,
  state,
  children,
}: {
  title: string;
  state: Check['state'];
  children: ReactNode;
}): ReactNode {
  return (
    <li data-testid="tile" data-state={state}>
      <div className="row apart">
        <h3>{title}</h3>
        <span className={`badge ${state}`}>{BADGES[state]}</span>
      </div>
      {children}
    </li>
  );
}
