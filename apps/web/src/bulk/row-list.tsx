import { commonLanguage, resultOf, type BulkPlan, type BulkRow } from '@freesign/client';
import { LANGUAGE_NAMES } from '@freesign/messages';
import { Fragment, useState, type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { ErrorText } from '../components/notice.tsx';
import { invitationOf, type InvitationWords } from '../requesting/invitation-text.ts';
import { useInvitationWords } from '../requesting/use-invitation-words.ts';

const PAGE_SIZE = 50;

/** A row's people, each with their own language or else with their role's. */
function peopleOf({ job }: BulkPlan, { signers }: BulkRow): BulkRow['signers'] {
  const byRole = new Map(job.template.languages);
  return signers.map((each) => ({
    ...each,
    language: each.language ?? byRole.get(each.role ?? ''),
  }));
}

interface OutcomeProps {
  plan: BulkPlan;
  row: BulkRow;
  words: InvitationWords | undefined;
}

function Outcome({ plan, row, words }: OutcomeProps): ReactNode {
  const t = useTranslations('bulk');
  const { link, status, problems } = resultOf(plan, row);
  if (problems.length > 0)
    return (
      <span className="bulk-problem">
        {problems.map((problem, i) => (
          <Fragment key={i}>
            {i > 0 && ' '}
            <ErrorText>{problem}</ErrorText>
          </Fragment>
        ))}
      </span>
    );
  if (status === 'key_lost') return <span className="bulk-problem">{t('rows.keyLost')}</span>;
  if (!link) return <span className="hint">{plan.problems.length === 0 && t('rows.ready')}</span>;
  if (!words) return null;
  const { title, message, senderName: name, senderEmail: email } = plan.job.terms;
  const recipients = peopleOf(plan, row).filter((signer) => signer.email);
  const defaultTitle = words(commonLanguage(recipients))('defaultTitle');
  const request = { title: title || defaultTitle, sender: { name, email }, message, recipients };
  return (
    <a href={invitationOf(request, link, words).mailto} data-testid="row-mail-link">
      {t.rich('rows.write', {
        number: row.number,
        unseen: (text) => <span className="unseen">{text}</span>,
      })}
    </a>
  );
}

/** Every row as it was read, a page at a time. */
export function RowList({ plan }: { plan: BulkPlan }): ReactNode {
  const t = useTranslations('bulk');
  const [start, setStart] = useState(0);
  const { rows } = plan;
  const words = useInvitationWords(rows.flatMap((row) => peopleOf(plan, row)));
  if (rows.length === 0) return null;
  const end = Math.min(start + PAGE_SIZE, rows.length);
  return (
    <section className="card stack tight" aria-label={t('rows.list')}>
      <ul className="bulk-rows">
        {rows.slice(start, end).map((row) => (
          <li key={row.number} data-testid="bulk-row">
            <span className="hint">{t('rows.number', { number: row.number })}</span>
            <div>
              {peopleOf(plan, row).map(({ name, email, language }, i) => (
                <div key={i}>
                  <strong>
                    <bdi>{name}</bdi>
                  </strong>{' '}
                  <bdi dir="ltr">{email}</bdi>{' '}
                  {language && (
                    <bdi className="hint" lang={language} translate="no">
                      {LANGUAGE_NAMES[language]}
                    </bdi>
                  )}
                </div>
              ))}
              {row.values.map(([label, text]) => (
                <div key={label} className="bulk-value" hidden={!text}>
                  <span className="hint">
                    <bdi>{label}</bdi>:
                  </span>{' '}
                  <bdi>{text}</bdi>
                </div>
              ))}
            </div>
            <Outcome plan={plan} row={row} words={words} />
          </li>
        ))}
      </ul>
      {rows.length > PAGE_SIZE && (
        <div className="row">
          <button type="button" disabled={start === 0} onClick={() => setStart(start - PAGE_SIZE)}>
            {t('rows.previous')}
          </button>
          <button type="button" disabled={end === rows.length} onClick={() => setStart(end)}>
            {t('rows.next')}
          </button>
          <span className="hint" role="status">
            {t('rows.range', { first: start + 1, last: end, total: rows.length })}
          </span>
        </div>
      )}
    </section>
  );
}
