import { isToSend, linksFile, rowsByMessage, type BulkPlan } from '@freesign/client';
import { useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { download } from '../components/download.ts';
import { ErrorText } from '../components/notice.tsx';
import { canStoreKeys } from '../device/request-keys.ts';
import { useWarningOnLeaving } from '../device/use-warning-on-leaving.ts';
import { bdi, strong } from '../requesting/rich-text.tsx';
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

function Lines({ lines, kind }: { lines: string[]; kind: 'fail' | 'warn' }): ReactNode {
  return lines.length === 0 ? null : (
    <ul className={`notice ${kind} bulk-lines`} data-testid={`bulk-${kind}`}>
      {lines.map((line, i) => (
        <li key={i}>
          <ErrorText>{line}</ErrorText>
        </li>
      ))}
    </ul>
  );
}

/** What will be sent and what is wrong, and then what has been sent. */
export function PlanView({ sender, plan, bulk, listName, ...props }: Props): ReactNode {
  const t = useTranslations('bulk');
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
  const counts = Object.entries({ created: sent, ready: toSend, wrong })
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => t(`counts.${kind as 'created' | 'ready' | 'wrong'}`, { count }))
    .reduce((before, next) => (before ? t('plan.and', { before, next }) : next), '');
  const signers = plan.signers.reduce(
    (before, next) =>
      before ? t(job.terms.order === 'any' ? 'plan.and' : 'plan.then', { before, next }) : next,
    '',
  );
  const linesOf = (kind: 'problems' | 'warnings'): string[] =>
    rowsByMessage(rows, kind).map(({ numbers, isSingle, message }) =>
      t(isSingle ? 'plan.row' : 'plan.rows', { numbers, message }),
    );
  const sendLabel = `send.${sent > 0 ? 'rest' : 'all'}${wrong > 0 ? 'AndSkip' : ''}` as const;
  return (
    <>
      <section className="card stack" aria-label={t('plan.list')} data-testid="bulk-plan">
        <h2 data-testid="bulk-counts" aria-live={bulk.isBusy ? 'off' : 'polite'}>
          {isSound ? t('plan.summary', { count: rows.length, counts }) : t('plan.correct')}
        </h2>
        {isSound && (
          <p className="file-name-in-text">
            {t.rich('plan.about', {
              title: job.terms.title || t('defaultTitle'),
              list: listName,
              signers,
              bdi,
            })}
          </p>
        )}
        <Lines kind="fail" lines={[...plan.problems, ...linesOf('problems')]} />
        <Lines kind="warn" lines={[...plan.notes, ...linesOf('warnings')]} />
        {!keepsKeys && toSend + sent > 0 && <p className="notice warn">{t('plan.tabOnly')}</p>}
        {sent > 0 && !bulk.isBusy && (
          <p className="notice ok">{t.rich('plan.deliver', { strong })}</p>
        )}
        {props.children}
        <div className="row actions" hidden={bulk.isBusy}>
          {toSend > 0 && (
            <button
              type="button"
              className={wrong > 0 ? undefined : 'primary'}
              onClick={() => bulk.send(plan)}
              data-testid="send-list-button"
            >
              {t(sendLabel, { count: toSend, skipped: wrong })}
            </button>
          )}
          {sent > 0 && (
            <button
              type="button"
              className={toSend > 0 ? undefined : 'primary'}
              onClick={saveLinks}
              data-testid="save-links-button"
            >
              {t('plan.saveLinks')}
            </button>
          )}
          {columns.unknown.length > 0 && columns.signers.length > 0 && (
            <button
              type="button"
              onClick={() => props.onIgnore(columns.unknown)}
              data-testid="ignore-columns-button"
            >
              {t(columns.unknown.length === 1 ? 'plan.leaveOutOne' : 'plan.leaveOutSeveral')}
            </button>
          )}
          <button type="button" onClick={bulk.back} data-testid="change-list-button">
            {t('plan.change')}
          </button>
          {(sent > 0 || rows.some(({ isSentOtherwise }) => isSentOtherwise)) && (
            <button type="button" className="quiet" onClick={props.onForget}>
              {t('plan.forget')}
            </button>
          )}
        </div>
      </section>
      <RowList plan={plan} />
    </>
  );
}
