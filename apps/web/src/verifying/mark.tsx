import type { ReactNode } from 'react';
import type { Tone } from './plain-answer.ts';

const STROKES = {
  ok: 'M7 12.5l3.5 3.5L17 9',
  warn: 'M12 6.5v7M12 17.2v.1',
  fail: 'M8.5 8.5l7 7M15.5 8.5l-7 7',
  waiting: '',
};

/** A tone as a shape, for those who cannot tell the colours. Words beside it say the same. */
export function Mark({ tone }: { tone: Tone | 'waiting' }): ReactNode {
  return (
    <svg className={`mark ${tone}`} viewBox="0 0 24 24" aria-hidden="true">
      <circle cx="12" cy="12" r="11" />
      <path d={STROKES[tone]} />
    </svg>
  );
}
