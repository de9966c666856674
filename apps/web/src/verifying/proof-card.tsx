import type { ProofReport } from '@freesign/verifier';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { FindingText } from '../language/findings/finding-text.tsx';
import { Tile } from './tile.tsx';

export function ProofCard({ proof }: { proof: ProofReport }): ReactNode {
  const { level, checks } = proof;
  const t = useTranslations();
  return (
    <section className="stack tight" data-testid="proof-card" data-level={level}>
      <h3>{t('verifying.further.proof')}</h3>
      <p>
        <FindingText of={proof.finding} english={proof.detail} />
      </p>
      {checks && (
        <ul className="tiles">
          {Object.entries(checks).map(([name, { state, finding, detail }]) => (
            <Tile
              key={name}
              title={t(`verifying.checks.${name as keyof typeof checks}`)}
              state={state}
              level={4}
            >
              <FindingText of={finding} english={detail} />
            </Tile>
          ))}
        </ul>
      )}
      {checks?.witnesses?.state === 'ok' && (
        <p className="hint" data-testid="witness-limits">
          {t('report.witnessLimits')}
        </p>
      )}
    </section>
  );
}
