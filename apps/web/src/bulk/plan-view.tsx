import { byMessage, isToSend, linksFile, type BulkPlan } from '@freesign/client';
import { useEffect, useState, type ReactNode } from 'react';
import { download } from '../components/download.ts';
import { canStoreKeys } from '../keys/index.ts';
import type { LoggedIn } from '../requesting/sender.ts';
import { RowList } from './row-list.tsx';
import type { Bulk } from './use-bulk.ts';

interface Props {
  sender: LoggedIn;
  plan: BulkPlan;
  bulk: Bulk;
  listName: string;
  onIgnore: (headings: string[]) => void;
  onForget: () => void;
  /** Progress and problems. */
  children: ReactNode;
}

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

function Lines({ lines, kind }: { lines: string[]; kind: 'fail' | 'warn' }): ReactNode {
  return lines.length === 0 ? null : (
    <ul className={`notice ${kind} bulk-lines`} data-testid={`bulk-${kind}`}>
      {lines.map((line, i) => (
        <li key={i}>{line}</li>
      ))}
    </ul>
  );
}

function useWarningOnLeaving(isWanted: boolean): void {
  useEffect(() => {
    if (!isWanted) return undefined;
    const listening = new AbortController();
    addEventListener('beforeunload', (event) => event.preventDefault(), listening);
    return () => listening.abort();
  }, [isWanted]);
}

/** What will be sent and what is wrong, and then what has been sent. */
export function PlanView({ sender, plan, bulk, listName, ...props }: Props): ReactNode {
  const { rows, columns, job } = plan;
  const isSound = plan.problems.length === 0;
  const toSend = isSound ? rows.filter(isToSend).length : 0;
  const sent = rows.filter(({ entry }) => entry?.sent).length;
  const wrong = rows.filter(({ problems }) => problems.length > 0).length;
  const [saved, setSaved] = useState(0);
  const keepsKeys = canStoreKeys(sender.consent);
  useWarningOnLeaving(!keepsKeys && (bulk.isBusy || saved < sent));
  const saveLinks = (): void => {
    download(`${listName.replace(/\.\w+$/, '')}.links.csv`, 'text/csv', linksFile(plan));
    setSaved(sent);
  };
  const counts = [
    sent > 0 && `${sent} created`,
    toSend > 0 && `${toSend} ready`,
    wrong > 0 && `${wrong} with problems`,
  ].filter(Boolean);
  return (
    <>
      <section className="card stack" aria-label="The list" data-testid="bulk-plan">
        <h2 data-testid="bulk-counts" aria-live={bulk.isBusy ? 'off' : 'polite'}>
          {isSound ? `${counted(rows.length, 'row')}: ${counts.join(', ')}` : 'Correct the list'}
        </h2>
        {isSound && (
          <p className="file-name-in-text">
            “<bdi>{job.terms.title || 'Document to sign'}</bdi>”, from <bdi>{listName}</bdi>.
            Signers: {plan.signers.join(job.terms.order === 'any' ? ', ' : ', then ')}.
          </p>
        )}
        <Lines kind="fail" lines={[...plan.problems, ...byMessage(rows, 'problems')]} />
        <Lines kind="warn" lines={[...plan.notes, ...byMessage(rows, 'warnings')]} />
        {!keepsKeys && toSend + sent > 0 && (
          <p className="notice warn">
            On this site the links last only while this tab is open. Save them before you leave.
          </p>
        )}
        {sent > 0 && !bulk.isBusy && (
          <p className="notice ok">
            <strong>You deliver the links:</strong> the server never gets a link’s key. Save the
            links for a mail merge, or write each mail below. Whoever has a link can read that
            document.
          </p>
        )}
        {props.children}
        <div className="row" hidden={bulk.isBusy}>
          {toSend > 0 && (
            <button
              type="button"
              className={wrong > 0 ? undefined : 'primary'}
              onClick={() => bulk.send(plan)}
              data-testid="send-list-button"
            >
              Create {sent > 0 ? 'the other ' : ''}
              {counted(toSend, 'request')}
              {wrong > 0 && `, and skip ${counted(wrong, 'row')}`}
            </button>
          )}
          {sent > 0 && (
            <button
              type="button"
              className={toSend > 0 ? undefined : 'primary'}
              onClick={saveLinks}
              data-testid="save-links-button"
            >
              Save the links
            </button>
          )}
          {columns.unknown.length > 0 && columns.signers.length > 0 && (
            <button
              type="button"
              onClick={() => props.onIgnore(columns.unknown)}
              data-testid="ignore-columns-button"
            >
              Leave out {columns.unknown.length === 1 ? 'that column' : 'those columns'}
            </button>
          )}
          <button type="button" onClick={bulk.back} data-testid="change-list-button">
            Change the list
          </button>
          {(sent > 0 || rows.some(({ isSentOtherwise }) => isSentOtherwise)) && (
            <button type="button" className="quiet" onClick={props.onForget}>
              Forget the earlier run
            </button>
          )}
        </div>
      </section>
      <RowList plan={plan} />
    </>
  );
}
