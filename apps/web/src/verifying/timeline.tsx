import type { PdfReport, SignatureReport } from '@freesign/verifier';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { FindingText, usePhrases } from '../language/findings/finding-text.tsx';
import { Mark } from './mark.tsx';
import { SignatureEntry } from './signature-entry.tsx';
import { foldable, timelineOf } from './timeline-entries.ts';

interface Props {
  report: PdfReport;
  file: File;
  onView: (signature: SignatureReport) => void;
}

/** The signatures in the order in which they were made, and then those that a request lacks. */
export function Timeline({ report, file, onView }: Props): ReactNode {
  const t = useTranslations('report');
  const phrases = usePhrases();
  const { request } = report;
  const missing = request?.roles.filter(({ state }) => state === 'not_signed') ?? [];
  const entries = timelineOf(report);
  const [isUnfolded, setUnfolded] = useState(false);
  const folded = foldable(entries);
  return (
    <section
      className="stack"
      data-testid={request ? 'request-card' : undefined}
      data-finished={request?.finished}
    >
      <h2>{request ? phrases.tally(request) : t('entry.listTitle')}</h2>
      {request?.breaches.map(({ description, finding }, i) => (
        <p key={i} className="notice fail">
          <FindingText of={finding} english={description} />
        </p>
      ))}
      {folded.length > 0 && (
        <p className="row apart screen-only">
          <span className="hint">
            {t('entry.shown', {
              count: entries.length - (isUnfolded ? 0 : folded.length),
              total: entries.length,
            })}
          </span>
          <button
            type="button"
            aria-expanded={isUnfolded}
            onClick={() => setUnfolded(!isUnfolded)}
            data-testid="unfold-timeline-button"
          >
            {t(isUnfolded ? 'entry.showFewer' : 'entry.showAll')}
          </button>
        </p>
      )}
      <ol className="timeline" data-testid="timeline">
        {entries.map((entry, i) => (
          <li
            key={i}
            className={!isUnfolded && folded.includes(entry) ? 'folded' : undefined}
            data-testid={entry.role && 'request-role'}
            data-state={entry.role?.state}
          >
            <Mark tone={entry.tone} />
            <SignatureEntry entry={entry} file={file} onView={() => onView(entry.signature)} />
          </li>
        ))}
        {missing.map((role) => (
          <li key={`role ${role.position}`} data-testid="request-role" data-state={role.state}>
            <Mark tone="waiting" />
            <div>
              <h3>
                <bdi>{phrases.role(role)}</bdi>
              </h3>
              <p className="badge warn">{t('entry.missing')}</p>
            </div>
          </li>
        ))}
      </ol>
    </section>
  );
}
