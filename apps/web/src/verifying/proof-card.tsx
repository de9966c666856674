import { BUNDLE_TITLES, type ProofReport } from '@freesign/verifier';
import type { ReactNode } from 'react';
import { Tile } from './tile.tsx';
import { WORDS } from './words.ts';

export function ProofCard({ proof: { level, detail, checks } }: { proof: ProofReport }): ReactNode {
  return (
    <section className="stack tight" data-testid="proof-card" data-level={level}>
      <h3>Proof without the service</h3>
      <p>{detail}</p>
      {checks && (
        <ul className="tiles">
          {Object.entries(checks).map(([name, { state, detail: words }]) => (
            <Tile
              key={name}
              title={BUNDLE_TITLES[name as keyof typeof checks]}
              state={state}
              level={4}
            >
              {words}
            </Tile>
          ))}
        </ul>
      )}
      {checks?.witnesses?.state === 'ok' && (
        <p className="hint" data-testid="witness-limits">
          {WORDS.witness_limits}
        </p>
      )}
    </section>
  );
}
