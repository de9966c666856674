import { roleOf, tally, type PdfReport, type SignatureReport } from '@freesign/verifier';
import type { ReactNode } from 'react';
import { Mark } from './mark.tsx';
import { SignatureEntry } from './signature-entry.tsx';
import { timelineOf } from './timeline-entries.ts';
import { WORDS } from './words.ts';

interface Props {
  report: PdfReport;
  file: File;
  onView: (signature: SignatureReport) => void;
}

/** The signatures in the order in which they were made, and then those that a request lacks. */
export function Timeline({ report, file, onView }: Props): ReactNode {
  const { request } = report;
  const missing = request?.roles.filter(({ state }) => state === 'not_signed') ?? [];
  return (
    <section
      className="stack"
      data-testid={request ? 'request-card' : undefined}
      data-finished={request?.finished}
    >
      <h2>{request ? tally(request.signed, request.total) : WORDS.timeline_title}</h2>
      {request?.breaches.map(({ description }, i) => (
        <p key={i} className="notice fail">
          {description}
        </p>
      ))}
      <ol className="timeline" data-testid="timeline">
        {timelineOf(report).map((entry, i) => (
          <li key={i} data-testid={entry.role && 'request-role'} data-state={entry.role?.state}>
            <Mark tone={entry.tone} />
            <SignatureEntry entry={entry} file={file} onView={() => onView(entry.signature)} />
          </li>
        ))}
        {missing.map((role) => (
          <li key={`role ${role.position}`} data-testid="request-role" data-state={role.state}>
            <Mark tone="waiting" />
            <div>
              <h3>
                <bdi>{roleOf(role)}</bdi>
              </h3>
              <p className="badge warn">{WORDS.entry_missing}</p>
            </div>
          </li>
        ))}
      </ol>
    </section>
  );
}
