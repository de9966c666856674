import { resultOf, type BulkPlan, type BulkRow } from '@freesign/client';
import { useState, type ReactNode } from 'react';
import { invitationOf } from '../requesting/invitation-text.ts';

const PAGE_SIZE = 50;

function Outcome({ plan, row }: { plan: BulkPlan; row: BulkRow }): ReactNode {
  const { link, status, problems, signers } = resultOf(plan, row);
  if (problems.length > 0) return <span className="bulk-problem">{problems.join(' ')}</span>;
  if (status === 'key_lost')
    return (
      <span className="bulk-problem">
        Created, but this browser no longer has its link. Unless you saved it, cancel this request
        in your list.
      </span>
    );
  if (!link) return <span className="hint">{plan.problems.length === 0 && 'Ready'}</span>;
  const { title, message, senderName: name, senderEmail: email } = plan.job.terms;
  const recipients = signers.filter((signer) => signer.email);
  const request = { title: title || 'Document to sign', sender: { name, email }, message };
  return (
    <a href={invitationOf({ ...request, recipients }, link).mailto} data-testid="row-mail-link">
      Write the mail<span className="unseen"> for row {row.number}</span>
    </a>
  );
}

/** Every row as it was read, a page at a time. */
export function RowList({ plan }: { plan: BulkPlan }): ReactNode {
  const [start, setStart] = useState(0);
  const { rows } = plan;
  if (rows.length === 0) return null;
  const end = Math.min(start + PAGE_SIZE, rows.length);
  return (
    <section className="card stack tight" aria-label="Rows">
      <ul className="bulk-rows">
        {rows.slice(start, end).map((row) => (
          <li key={row.number} data-testid="bulk-row">
            <span className="hint">Row {row.number}</span>
            <div>
              {row.signers.map(({ name, email }, i) => (
                <div key={i}>
                  <strong>
                    <bdi>{name}</bdi>
                  </strong>{' '}
                  <bdi>{email}</bdi>
                </div>
              ))}
              {row.values.map(([label, text]) => (
                <div key={label} className="bulk-value" hidden={!text}>
                  <bdi className="hint">{label}:</bdi> <bdi>{text}</bdi>
                </div>
              ))}
            </div>
            <Outcome plan={plan} row={row} />
          </li>
        ))}
      </ul>
      {rows.length > PAGE_SIZE && (
        <div className="row">
          <button type="button" disabled={start === 0} onClick={() => setStart(start - PAGE_SIZE)}>
            Previous
          </button>
          <button type="button" disabled={end === rows.length} onClick={() => setStart(end)}>
            Next
          </button>
          <span className="hint" role="status">
            {start + 1} to {end} of {rows.length}
          </span>
        </div>
      )}
    </section>
  );
}
